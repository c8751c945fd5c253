//! A user's command as words, and the surroundings that it runs in.

use std::collections::BTreeMap;
use std::env;
use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use rustix::fs::{Access, access};

use super::super::Program;
use super::folder::Folder;
use crate::dialect::{Launch, Recipe};
use crate::interpreter::{Failure, FailureKind};
use crate::template::fill;
use crate::words::{is_among, is_exactly_among};

/// What makes a program's output the same on every machine.
const FIXED: [(&str, &str); 6] = [
    ("LANG", "C"),
    ("LC_CTYPE", CHARACTER_SET),
    ("TZ", "UTC"),
    ("NO_COLOR", "1"),
    ("TERM", "dumb"),
    ("PAGER", "cat"),
];
const REMOVED: [&str; 7] = [
    "CDPATH",
    "CLICOLOR_FORCE",
    "COLORTERM",
    "COLUMNS",
    "FORCE_COLOR",
    "LANGUAGE",
    "LINES",
];
/// Git gives these to its hooks. With them, an example's `git init` or `git add` would act on the
/// repository that is being committed to. `git rev-parse --local-env-vars` lists most.
const OF_THE_REPOSITORY: [&str; 18] = [
    "GIT_ALTERNATE_OBJECT_DIRECTORIES",
    "GIT_COMMON_DIR",
    "GIT_CONFIG",
    "GIT_CONFIG_COUNT",
    "GIT_CONFIG_PARAMETERS",
    "GIT_DIR",
    "GIT_GRAFT_FILE",
    "GIT_IMPLICIT_WORK_TREE",
    "GIT_INDEX_FILE",
    "GIT_INTERNAL_SUPER_PREFIX",
    "GIT_NAMESPACE",
    "GIT_NO_REPLACE_OBJECTS",
    "GIT_OBJECT_DIRECTORY",
    "GIT_PREFIX",
    "GIT_QUARANTINE_PATH",
    "GIT_REPLACE_REF_BASE",
    "GIT_SHALLOW_FILE",
    "GIT_WORK_TREE",
];
/// Only this part of the locale is UTF-8: loading the others would add a fifth to the time of a
/// small command, and change nothing.
const CHARACTER_SET: &str = if cfg!(target_os = "macos") {
    "en_US.UTF-8"
} else {
    "C.UTF-8"
};
pub struct CommandLine {
    pub program: Program,
    /// The recipe for the program, unless it is only there to run a script.
    pub recipe: Option<Recipe>,
    words: Vec<String>,
    /// The file of the first word, if there is one.
    executable: Option<PathBuf>,
    variables: BTreeMap<OsString, OsString>,
}

impl CommandLine {
    pub fn new(program: &Program) -> Result<Self, Failure> {
        let mut words =
            shell_words::split(&program.command).map_err(|error| unstartable(program, error))?;
        if words.is_empty() {
            return Err(unstartable(program, "the command is empty"));
        }
        let recipe = recipe_for(&words, program);
        let runs_scripts = Recipe::shipped_for(file_name(&words[0])).is_some();
        for (position, word) in words.iter_mut().enumerate().skip(1) {
            anchor(word, &program.root, runs_scripts && position == 1);
        }
        let variables = variables(program);
        Ok(Self {
            executable: locate(&words[0], &program.root, &variables[OsStr::new("PATH")]),
            program: program.clone(),
            recipe,
            words,
            variables,
        })
    }

    /// The program's name, without its folder.
    pub fn name(&self) -> &str {
        file_name(&self.words[0])
    }

    pub fn language(&self) -> Option<&str> {
        let of_recipe = || self.recipe.as_ref()?.language.as_deref();
        (self.program.surroundings.language.as_deref()).or_else(of_recipe)
    }

    pub fn mentions(&self, placeholder: &str) -> bool {
        self.words.iter().any(|word| word.contains(placeholder))
    }

    /// Drops the options that ask for the program's own prompt.
    pub fn drop_interactive_options(&mut self) {
        (self.words).retain(|word| word != "-i" && word != "--interactive");
    }

    /// The error for a program that does not start.
    pub fn unstartable(&self, cause: impl Display) -> Failure {
        unstartable(&self.program, cause)
    }

    /// The program's file, or why it cannot start.
    pub fn executable(&self) -> Result<&Path, Failure> {
        let word = &self.words[0];
        self.executable.as_deref().ok_or_else(|| {
            self.unstartable(match (word.contains('/'), self.program.root.join(word)) {
                (false, _) => format!("there is no program `{word}` on the PATH"),
                (true, path) if path.exists() => format!("{word} is not executable"),
                (true, _) => format!("there is no file {word}"),
            })
        })
    }

    /// Fails for a program that is missing, or a script whose `#!` line names one that is.
    pub fn require_startable(&self) -> Result<(), Failure> {
        let mut start = [0; 256];
        let read = File::open(self.executable()?).and_then(|mut file| file.read(&mut start));
        let start = String::from_utf8_lossy(&start[..read.unwrap_or(0)]);
        // Not at any white space: the system takes a carriage return for part of the name.
        let named = (start.strip_prefix("#!"))
            .and_then(|line| line.trim_start().split([' ', '\t', '\n']).next());
        match named.filter(|it| !Path::new(it).exists()) {
            Some(missing) => Err(self.unstartable(format!(
                "its `#!` line names {missing:?}, which does not exist"
            ))),
            None => Ok(()),
        }
    }

    /// A new folder for the program to run in.
    pub fn folder(&self) -> Result<Folder, Failure> {
        let chosen = self.program.surroundings.folder.as_deref();
        if let Some(missing) = chosen.filter(|folder| !folder.is_dir()) {
            return Err(self.unstartable(format!("there is no folder {}", missing.display())));
        }
        Folder::new(chosen)
            .map_err(|error| self.unstartable(format!("cannot make a temporary folder: {error}")))
    }

    /// The command with `more` words at its end and each placeholder filled, to run in `folder`.
    pub fn build(
        &self,
        more: &[String],
        folder: &Folder,
        mut placeholder: impl FnMut(&str) -> Option<String>,
    ) -> Result<Command, Failure> {
        let mut command = Command::new(self.executable()?);
        if !self.words[0].contains('/') {
            command.arg0(&self.words[0]);
        }
        let words = self.words[1..].iter().chain(more);
        command.args(words.map(|word| fill(word, &mut placeholder)));
        command
            .env_clear()
            .envs(&self.variables)
            .env("PWD", &folder.work);
        command.current_dir(&folder.work);
        Ok(command)
    }
}

fn unstartable(program: &Program, cause: impl Display) -> Failure {
    let message = format!("cannot start `{}`: {cause}", program.command);
    Failure::new(FailureKind::Unavailable, message)
}

fn file_name(word: &str) -> &str {
    word.rsplit('/').next().unwrap_or(word)
}

/// The user's recipe for any word of the command, or else ours for its program.
fn recipe_for(words: &[String], program: &Program) -> Option<Recipe> {
    let own = |word: &String| program.recipes.get(file_name(word));
    if let Some(recipe) = words.iter().rev().find_map(own) {
        return Some(recipe.clone());
    }
    let launched = Launch::all().any(|it| is_among(file_name(&words[0]), it.launchers));
    let mut candidates = words.iter().take(if launched { words.len() } else { 1 });
    let position = candidates.position(|word| Recipe::shipped_for(file_name(word)).is_some())?;
    let recipe = Recipe::shipped_for(file_name(&words[position]))?;

    // `python3 calc.py` speaks whatever the script does, while `gforth lib.fs` is still Forth.
    let launch = Launch::of_language(recipe.language.as_deref()?)?;
    let has_script = words[position..].windows(2).any(|pair| {
        let is_option = pair[1].starts_with(['-', '+'])
            || is_exactly_among(&pair[0], launch.options_with_values);
        !is_option && pair[1] != "{file}" && !runs_as_it_is(&pair[1])
    });
    (!has_script || launch.takes_libraries).then_some(recipe)
}

/// Whether a script has `{code}` as a statement of its own, as `set -e; {code}` has.
fn runs_as_it_is(script: &str) -> bool {
    script
        .split([';', '&', '\n'])
        .any(|it| it.trim() == "{code}")
}

/// Makes a word that names a file of the project absolute, since the program runs in another
/// folder. A word with no dot or slash is left alone unless it `is_script`, as it may be a
/// subcommand.
fn anchor(word: &mut String, root: &Path, is_script: bool) {
    let value = word.find('=').filter(|_| word.starts_with('-'));
    let start = value.map_or(0, |at| at + 1);
    let (name, path) = (&word[start..], root.join(&word[start..]));
    let is_path = match name.contains('/') {
        true => path.exists(),
        false => (is_script || name.contains('.')) && path.is_file(),
    };
    if is_path && let Some(path) = path.to_str() {
        word.replace_range(start.., path);
    }
}

fn locate(word: &str, root: &Path, search: &OsStr) -> Option<PathBuf> {
    let runs = |path: &PathBuf| path.is_file() && access(path, Access::EXEC_OK).is_ok();
    if word.contains('/') {
        return Some(root.join(word)).filter(runs);
    }
    env::split_paths(search).map(|it| it.join(word)).find(runs)
}

fn variables(program: &Program) -> BTreeMap<OsString, OsString> {
    let (root, surroundings) = (&program.root, &program.surroundings);
    let is_kept = |name: &str| {
        !name.starts_with("LC_") && !REMOVED.contains(&name) && !OF_THE_REPOSITORY.contains(&name)
    };
    let inherited = env::vars_os().filter(|(name, _)| name.to_str().is_none_or(is_kept));
    let mut variables: BTreeMap<OsString, OsString> = inherited.collect();
    let fixed = FIXED
        .iter()
        .chain(Launch::all().flat_map(|it| it.environment));
    variables.extend(fixed.map(|(name, value)| (name.into(), value.into())));
    variables.insert("STACKSPEC_ROOT".into(), root.into());
    let own = surroundings.environment.iter();
    variables.extend(own.map(|(name, value)| (name.into(), value.into())));

    let mut search = |name: &str, first: &[PathBuf], last: Option<PathBuf>| {
        let given = variables.remove(OsStr::new(name));
        let given = given.iter().flat_map(env::split_paths);
        let folders = (first.iter().cloned().chain(given).chain(last))
            .map(|folder| root.join(folder))
            .filter(|folder| env::join_paths([folder]).is_ok());
        variables.insert(name.into(), env::join_paths(folders).unwrap_or_default());
    };
    // Our own folder comes last, so that `stackspec serve` is found wherever this one was.
    let ours = env::current_exe()
        .ok()
        .and_then(|it| Some(it.parent()?.to_owned()));
    search("PATH", &surroundings.path, ours);
    for (name, folder) in Launch::all().filter_map(|it| it.module_path) {
        search(name, &[], Some(root.join(folder).components().collect()));
    }
    variables
}

#[cfg(test)]
mod tests {
    use super::super::super::{Mode, Surroundings};
    use super::*;

    #[track_caller]
    fn check(command: &str, language: Option<&str>) {
        let program = Program {
            mode: Mode::Repl,
            command: command.into(),
            root: "/".into(),
            surroundings: Surroundings::default(),
            recipes: BTreeMap::new(),
        };
        assert_eq!(CommandLine::new(&program).unwrap().language(), language);
    }

    #[test]
    fn a_program_is_known_with_a_path_version_or_options() {
        check(".venv/bin/python3.12 -W error -i", Some("python"));
        check("uv run python", Some("python"));
        check("bash -o pipefail -c {code}", Some("sh"));
        check("sh -c 'cd .. && {code}'", Some("sh"));
        check("gforth-0.7.3 words.fs", Some("forth"));
        check("sqlite3 :memory:", Some("sql"));
    }

    #[test]
    fn a_script_speaks_its_own_language() {
        check("python3 calc.py", None);
        check("python3 -m calc", None);
        check("sh -c './calc \"$0\"' {code}", None);
        check("calc --like python", None);
    }
}
