//! The built-in languages. Adding one takes a folder here and a line in [`LANGUAGES`].

#[cfg(feature = "foam")]
mod foam;
#[cfg(feature = "ostrich")]
mod ostrich;
#[cfg(feature = "postrun")]
mod postrun;
#[cfg(feature = "sclin")]
mod sclin;
#[cfg(feature = "stax")]
mod stax;

use std::path::PathBuf;

use crate::interpreter::{Conventions, Interpreter};

/// The languages of this build.
pub(crate) const LANGUAGES: &[Language] = &[
    #[cfg(feature = "ostrich")]
    ostrich::LANGUAGE,
    #[cfg(feature = "foam")]
    foam::LANGUAGE,
    #[cfg(feature = "stax")]
    stax::LANGUAGE,
    #[cfg(feature = "sclin")]
    sclin::LANGUAGE,
    #[cfg(feature = "postrun")]
    postrun::LANGUAGE,
];

/// What is known of a language before it runs.
pub(crate) struct Language {
    /// As `--lang` and a folder of specs spell it.
    pub name: &'static str,
    /// Of its programs' files, without the dot.
    pub extensions: &'static [&'static str],
    /// The source of a program file that is not text, such as packed Stax.
    pub decode_binary: fn(&[u8]) -> Option<String>,
    pub open: fn(&Resources) -> Box<dyn Interpreter + Send>,
}

impl Language {
    /// The conventions that all built-in languages share.
    fn conventions(&self, dup: &str, swap: &str) -> Conventions {
        Conventions {
            dup: Some(dup.to_owned()),
            swap: Some(swap.to_owned()),
            runs_mutants: true,
            keeps_limits: true,
            string_length: Some(crate::StringLength::Characters),
            reports_randomness: true,
            command: Some(format!(
                "stackspec run --lang {} --stack -e {{code}}",
                self.name
            )),
            ..Conventions::default()
        }
    }
}

/// Data that a language may need and the user must supply.
#[derive(Clone, Debug, Default)]
pub(crate) struct Resources {
    /// Stax's table for compressed literals.
    pub stax_table: Option<PathBuf>,
}

impl Resources {
    pub fn from_environment() -> Self {
        Self {
            stax_table: std::env::var_os("STACKSPEC_STAX_TABLE").map(PathBuf::from),
        }
    }
}

pub(crate) fn find(name: &str) -> Option<&'static Language> {
    LANGUAGES
        .iter()
        .find(|language| language.name.eq_ignore_ascii_case(name))
}

/// The built-in language called `name`, if this build has it.
pub fn language(name: &str) -> Option<Box<dyn Interpreter + Send>> {
    find(name).map(|language| (language.open)(&Resources::from_environment()))
}

/// The error for a name that [`find`] does not know.
pub(crate) fn unknown(name: &str) -> crate::Error {
    let names: Vec<&str> = LANGUAGES.iter().map(|language| language.name).collect();
    let names = names.join(", ");
    crate::Error::new(format!(
        "`{name}` is not a built-in language; this build has {names}"
    ))
}
