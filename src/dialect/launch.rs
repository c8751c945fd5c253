//! How a language's usual programs are started.

use super::{Recipe, WITH_FOLDERS};
use crate::words::{Words, is_exactly_among};

#[derive(Clone, Copy, Debug)]
pub struct Launch {
    /// The command that `init` writes.
    pub command: &'static str,
    /// The names of the programs that `recipe` suits, without a version.
    pub programs: Words,
    pub recipe: fn() -> Recipe,
    /// Its tools that run the command in their last words, as `uv run python` does.
    pub launchers: Words,
    /// Of a file that holds an example, with the dot.
    pub extension: &'static str,
    /// A file on its command line is a library or a database. Otherwise it is a script, which may
    /// well be the interpreter of some other language.
    pub takes_libraries: bool,
    /// Its options whose next word is their value, and so no script.
    pub options_with_values: Words,
    /// Variables that make its output the same on every run. Any outside program gets them, since
    /// it may start this one.
    pub environment: &'static [(&'static str, &'static str)],
    /// The variable that lists where modules are found, and the folder of the project to add to it.
    pub module_path: Option<(&'static str, &'static str)>,
    /// The source of a `--serve` program, for `init` to write and an author to fill in.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub server: Option<&'static str>,
}

impl Launch {
    pub(super) const fn new(
        command: &'static str,
        programs: Words,
        recipe: fn() -> Recipe,
    ) -> Self {
        Self {
            command,
            programs,
            recipe,
            launchers: "",
            extension: "",
            takes_libraries: false,
            options_with_values: "",
            environment: &[],
            module_path: None,
            server: None,
        }
    }

    pub fn all() -> impl Iterator<Item = &'static Self> {
        WITH_FOLDERS
            .iter()
            .filter_map(|dialect| dialect.launch.as_ref())
    }

    /// The launch of the language with this usual name.
    pub fn of_language(name: &str) -> Option<&'static Self> {
        WITH_FOLDERS
            .iter()
            .find(|it| it.name == name)?
            .launch
            .as_ref()
    }
}

impl Recipe {
    /// The recipe that we ship for a program such as `python3.12` or `gforth-0.7.3`.
    pub fn shipped_for(program: &str) -> Option<Self> {
        let name = program.trim_end_matches(|it: char| it.is_ascii_digit() || ".-".contains(it));
        WITH_FOLDERS.iter().find_map(|dialect| {
            let launch = dialect.launch?;
            is_exactly_among(name, launch.programs).then(|| Self {
                language: Some(dialect.name.to_owned()),
                ..(launch.recipe)()
            })
        })
    }
}
