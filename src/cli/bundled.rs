//! The references of the built-in languages, as compiled into the binary.

use std::path::Path;

use include_dir::Dir;

use crate::Error;
use crate::check::{Job, Options};
use crate::config::{self, Choice, Request};
use crate::spec::{ReadOptions, Spec};

/// The folder `specs`, with a folder for each language.
pub type Bundle = &'static Dir<'static>;

/// Our own reference of `language`, ready to be checked against it.
pub fn reference(bundle: Bundle, language: &str, request: &Request) -> Result<Vec<Job>, Error> {
    let target = config::open(&Choice::Language(language.to_owned()), request)?;
    let files = bundle
        .get_dir(&target.label)
        .into_iter()
        .flat_map(Dir::files);
    files
        .filter(|file| file.path().extension().is_some_and(|it| it == "md"))
        .map(|file| {
            let path = Path::new("specs").join(file.path());
            let text = String::from_utf8_lossy(file.contents());
            Ok(Job {
                spec: Spec::parse(&path, &text, &ReadOptions::default())?,
                options: Options {
                    seed: request.seed.unwrap_or_default(),
                    ..Options::default()
                },
                target: Some(target.clone()),
                named: Vec::new(),
                others: Default::default(),
            })
        })
        .collect()
}
