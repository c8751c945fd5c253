//! The references of the built-in languages, as compiled into the binary.

use std::path::Path;

use super::{Choice, Request, open};
use crate::Error;
use crate::check::{Job, Options};
use crate::spec::{ReadOptions, Spec};

/// Each file's language, path and text.
const SPECS: &[(&str, &str, &str)] = include!(concat!(env!("OUT_DIR"), "/bundled_specs.rs"));

/// Our own reference of `language`, ready to be checked against it.
pub fn bundled(language: &str, request: &Request) -> Result<Vec<Job>, Error> {
    let target = open(&Choice::Language(language.to_owned()), request)?;
    let files = SPECS.iter().filter(|(name, ..)| *name == target.label);
    files
        .map(|(_, path, text)| {
            Ok(Job {
                spec: Spec::parse(Path::new(path), text, &ReadOptions::default())?,
                options: Options {
                    seed: request.seed.unwrap_or_default(),
                    ..Options::default()
                },
                target: Some(target.clone()),
                named: Vec::new(),
            })
        })
        .collect()
}
