//! `stackspec init`

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use clap::Args;

use super::{Exit, complain, print, remark};
use crate::check::fit;
use crate::config::baseline::quoted;
use crate::config::{FILE_NAME, FORMAT_VERSION};
use crate::report::text::counted;
use crate::spec::{self, PromptOwner, ReadOptions, Spec};
use crate::{Error, files, lang};

#[derive(Args)]
pub struct Init {
    /// Replace the stackspec.toml that is here
    #[arg(long)]
    force: bool,

    /// Print the config, and write no file
    #[arg(long, conflicts_with = "force")]
    print: bool,
}

/// What a document's examples seem to need.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    BuiltIn(&'static str),
    Repl(&'static str),
    Shell(&'static str),
    Unknown,
}

impl Init {
    pub fn run(self) -> Result<Exit, Error> {
        let path = Path::new(FILE_NAME);
        if path.symlink_metadata().is_ok() && !self.force && !self.print {
            return Err(Error::new(format!(
                "{FILE_NAME} exists already; --force replaces it"
            )));
        }
        let (found, mut errors) = spec::find(&[PathBuf::from(".")]);
        let mut groups: BTreeMap<Need, Vec<PathBuf>> = BTreeMap::new();
        for file in found {
            match Spec::read(&file, &ReadOptions::default()) {
                Ok(spec) if spec.examples.is_empty() && spec.claims.is_empty() => {}
                Ok(spec) => groups.entry(guess(&spec)).or_default().push(file),
                Err(error) => errors.push(error),
            }
        }
        let config = render(&groups);
        if self.print {
            print(|out, _| out.write_all(config.as_bytes()))?;
        } else {
            files::replace(path, config.as_bytes()).map_err(|it| Error::file("write", path, it))?;
            let documents = counted(groups.values().map(Vec::len).sum(), "document");
            remark(&format!(
                "wrote {FILE_NAME} for {documents} with examples; read it, then run `stackspec check`"
            ));
        }
        Ok(errors
            .iter()
            .map(|error| complain(error))
            .max()
            .unwrap_or(Exit::Holds))
    }
}

/// The built-in language that a document or its folder names, or else what most examples need.
/// Shell lines count last, as nearly every README has some.
fn guess(spec: &Spec) -> Need {
    let built_in = |name: &str| lang::find(name).map(|language| Need::BuiltIn(language.name));
    let folders = spec.path.iter().rev().skip(1).filter_map(|it| it.to_str());
    if let Some(own) = spec
        .language
        .as_deref()
        .into_iter()
        .chain(folders)
        .find_map(built_in)
    {
        return own;
    }
    let mut counts: BTreeMap<Need, usize> = BTreeMap::new();
    for example in &spec.examples {
        let of_language = |language| match spec
            .dialects()
            .find(language)
            .and_then(|it| Some((it, it.launch?)))
        {
            Some((dialect, launch)) if dialect.is_shell => Need::Shell(launch.command),
            Some((_, launch)) => Need::Repl(launch.command),
            None => built_in(language).unwrap_or(Need::Unknown),
        };
        let is_ambiguous =
            matches!(&example.clues.prompt, PromptOwner::Shared(users) if users.len() > 1);
        let guess = match fit::clue(example, spec.dialects()) {
            _ if let Some(own) = example.clues.label.as_deref().and_then(built_in) => own,
            fit::Clue::Prompted(_) if is_ambiguous => Need::Unknown,
            clue => clue.language().map_or(Need::Unknown, of_language),
        };
        *counts.entry(guess).or_default() += 1;
    }
    let best = counts
        .into_iter()
        .max_by_key(|&(guess, count)| (!matches!(guess, Need::Shell(_)), count));
    best.map_or(Need::Unknown, |(guess, _)| guess)
}

fn render(groups: &BTreeMap<Need, Vec<PathBuf>>) -> String {
    let mut config = format!(
        "# What `stackspec check` checks, and against which interpreter.\n\
         # Checking a document with `run`, `repl` or `serve` runs its code.\n\
         version = {FORMAT_VERSION}\n"
    );
    let placeholder = BTreeMap::from([(Need::Unknown, vec![PathBuf::from("README.md")])]);
    for (guess, files) in if groups.is_empty() {
        &placeholder
    } else {
        groups
    } {
        let (interpreter, caution) = match guess {
            Need::BuiltIn(name) => (format!("lang = \"{name}\""), None),
            Need::Repl(command) => (format!("repl = \"{command}\""), None),
            Need::Shell(command) => (
                format!("repl = \"{command}\""),
                Some("These have shell commands. Read them before you turn this on."),
            ),
            Need::Unknown => (
                "run = \"your-interpreter {file}\"".into(),
                Some("Name the interpreter of these with `run`, `repl`, `serve` or `lang`."),
            ),
        };
        let globs: Vec<String> = files.iter().map(|file| quoted(&glob_for(file))).collect();
        let globs = match &globs[..] {
            [one] => format!("[{one}]"),
            many => format!("[\n    {},\n]", many.join(",\n    ")),
        };
        config.push('\n');
        let table = format!("[[documents]]\nfiles = {globs}\n{interpreter}");
        for line in caution.into_iter().chain(table.lines()) {
            let _ = writeln!(
                config,
                "{}{line}",
                if caution.is_some() { "# " } else { "" }
            );
        }
    }
    config
}

/// The glob that matches just this file.
fn glob_for(file: &Path) -> String {
    let parts = file.strip_prefix(".").unwrap_or(file).iter();
    let parts: Vec<_> = parts.map(|part| part.to_string_lossy()).collect();
    glob::Pattern::escape(&parts.join("/"))
}
