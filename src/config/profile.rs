//! The keys that a config can set for the whole project, or for some of its documents.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::fields::{Field, TomlError};
use super::{Choice, layout, recipe};
use crate::check::{Options, SkipLimit, claim};
use crate::interpreter::{Scope, Type};
use crate::lang;
use crate::process::Surroundings;
use crate::spec::claim::Phrase;
use crate::spec::{CustomNotation, MatchMode, ReadOptions};

const KEYS: &str = "lang run repl serve setup language extension values folder path env \
                    seed timeout limits scope match tolerance strict allow baseline notation \
                    layout top-first call show-stack types max-skipped inputs phrases";
const LIMIT_KEYS: &str = "steps depth memory output regex-steps time document nesting";
const NOTATION_KEYS: &str = "prompt continuation result fence";
const MODES: [(&str, MatchMode); 3] = [
    ("exact", MatchMode::Exact),
    ("wildcard", MatchMode::Wildcard),
    ("regex", MatchMode::Regex),
];

/// How a document is read and checked.
#[derive(Clone, Default)]
pub struct Profile {
    pub choice: Option<Choice>,
    pub surroundings: Surroundings,
    pub reading: ReadOptions,
    /// Without the baseline, which is read only if a document needs it.
    pub options: Options,
    pub baseline: Option<PathBuf>,
}

impl Profile {
    /// Applies the fields of one table, in which `other_keys` may stand too.
    pub fn read(
        &mut self,
        fields: &[Field],
        root: &Path,
        other_keys: &str,
    ) -> Result<(), TomlError> {
        let mut named: Option<&str> = None;
        for &field in fields {
            let choose = match field.key {
                "lang" => Choice::Language,
                "run" => Choice::Run,
                "repl" => Choice::Repl,
                "serve" => Choice::Serve,
                _ => continue,
            };
            if let Some(first) = named.replace(field.key) {
                let message = format!("`{first}` and `{}` both name an interpreter", field.key);
                return Err(field.fault(message));
            }
            let name = field.filled_text()?;
            if field.key == "lang" && lang::find(&name).is_none() {
                return Err(field.fault(lang::unknown(&name).to_string()));
            }
            self.choose(choose(name));
        }
        let others = fields.iter().filter(|field| Some(field.key) != named);
        for &field in others {
            self.set(field, root, other_keys)?;
        }
        Ok(())
    }

    /// Sets the interpreter, and forgets what was said about the language of another.
    pub fn choose(&mut self, choice: Choice) {
        if self.choice.as_ref().is_some_and(|old| *old != choice) {
            let old = std::mem::take(&mut self.surroundings);
            self.surroundings = Surroundings {
                folder: old.folder,
                path: old.path,
                environment: old.environment,
                ..Surroundings::default()
            };
        }
        self.choice = Some(choice);
    }

    fn set(&mut self, field: Field, root: &Path, other_keys: &str) -> Result<(), TomlError> {
        let (options, surroundings) = (&mut self.options, &mut self.surroundings);
        let path = |field: Field| {
            field
                .filled_text()
                .map(|it| root.join(it).components().collect())
        };
        match field.key {
            "setup" => surroundings.setup = Some(field.text()?),
            "language" => surroundings.language = Some(field.filled_text()?.to_lowercase()),
            "extension" => surroundings.extension = Some(extension(field)?),
            "values" => {
                surroundings.literals = Some(recipe::literals(field, surroundings.literals.take())?)
            }
            "call" => {
                recipe::template(field, &["{name}"])?;
                surroundings.call = Some(recipe::template(field, &["{args}"])?);
            }
            "show-stack" => surroundings.show_stack = Some(field.filled_text()?),
            "types" => {
                for word in field.table()? {
                    surroundings
                        .types
                        .insert(word.key.to_owned(), usual_type(word)?);
                }
            }
            "top-first" => self.reading.top_first = field.flag()?,
            "layout" => {
                for item in field.items() {
                    self.reading.layouts.push(layout::read(item)?);
                }
            }
            "phrases" => {
                for phrase in field.table()? {
                    let read = Phrase::declared(phrase.key, &phrase.filled_text()?);
                    let unreadable =
                        |cause| phrase.fault(format!("this phrase cannot be read: {cause}"));
                    self.reading.phrases.push(read.map_err(unreadable)?);
                }
            }
            "inputs" => options.inputs = Some(field.count(1)?),
            "max-skipped" => options.max_skipped = Some(skip_limit(field)?),
            "folder" => surroundings.folder = Some(path(field)?),
            "path" => {
                surroundings.path = field
                    .items()
                    .into_iter()
                    .map(path)
                    .collect::<Result<_, _>>()?
            }
            "env" => {
                for variable in field.table()? {
                    surroundings
                        .environment
                        .insert(variable.key.into(), variable.text()?);
                }
            }
            "seed" => options.seed = field.count(0)?,
            "timeout" => options.limits.time = Some(seconds(field)?),
            "limits" => field
                .table()?
                .into_iter()
                .try_for_each(|it| self.set_limit(it))?,
            "scope" => options.scope = Some(field.choice(&Scope::NAMED)?),
            "match" => options.matching.mode = Some(field.choice(&MODES)?),
            "tolerance" => options.matching.tolerance = Some(field.amount()?),
            "strict" => options.strict = field.flag()?,
            "allow" => options.allowed.extend(field.texts()?),
            "baseline" => self.baseline = Some(path(field)?),
            "notation" => {
                for item in field.items() {
                    self.reading.notations.push(notation(item)?);
                }
            }
            _ => return Err(field.unknown(&[other_keys, KEYS])),
        }
        Ok(())
    }

    fn set_limit(&mut self, field: Field) -> Result<(), TomlError> {
        let limits = &mut self.options.limits;
        match field.key {
            "steps" => limits.steps = field.count(1)?,
            "depth" => limits.depth = field.count(1)?,
            "memory" => limits.memory = field.size()?,
            "output" => limits.output = field.size()?,
            "regex-steps" => limits.regex_steps = field.count(1)?,
            "time" => limits.time = Some(seconds(field)?),
            "document" => self.reading.max_bytes = field.size()?,
            "nesting" => self.reading.max_nesting = field.count(1)?,
            _ => return Err(field.unknown(&[LIMIT_KEYS])),
        }
        Ok(())
    }
}

fn seconds(field: Field) -> Result<Duration, TomlError> {
    let time = field
        .amount()
        .ok()
        .and_then(|it| Duration::try_from_secs_f64(it).ok());
    (time.filter(|time| !time.is_zero())).ok_or_else(|| {
        field.fault(format!(
            "`{}` must be a number of seconds above 0",
            field.key
        ))
    })
}

fn skip_limit(field: Field) -> Result<SkipLimit, TomlError> {
    let limit = field.count(0).map(SkipLimit::Count).ok();
    let limit = limit.or_else(|| field.text().ok()?.parse().ok());
    limit.ok_or_else(|| {
        field.fault("`max-skipped` must be a whole number, or a share such as \"10%\"")
    })
}

/// The type that a text such as `"int|string"` names.
fn usual_type(field: Field) -> Result<Type, TomlError> {
    let text = field.filled_text()?;
    let named = |word: &str| {
        claim::usual_type(word.trim()).ok_or_else(|| {
            field.fault(format!(
                "`{}` is none of the usual types, such as int, number, string and list",
                word.trim()
            ))
        })
    };
    let mut types = text.split('|').map(named).collect::<Result<Vec<_>, _>>()?;
    Ok(if types.len() == 1 {
        types.remove(0)
    } else {
        Type::OneOf(types)
    })
}

fn extension(field: Field) -> Result<String, TomlError> {
    let extension = Some(field.filled_text()?).filter(|it| !it.contains('/'));
    extension
        .ok_or_else(|| field.fault("`extension` must be the end of a file's name, such as \"rb\""))
}

fn notation(table: Field) -> Result<CustomNotation, TomlError> {
    let mut notation = CustomNotation::default();
    for field in table.table()? {
        let slot = match field.key {
            "prompt" => &mut notation.prompt,
            "continuation" => &mut notation.continuation,
            "result" => &mut notation.result,
            "fence" => &mut notation.fence,
            _ => return Err(field.unknown(&[NOTATION_KEYS])),
        };
        *slot = Some(field.filled_text()?);
    }
    if notation.prompt.is_none() && notation.result.is_none() {
        return Err(table.fault("a notation needs `prompt`, `result` or both"));
    }
    Ok(notation)
}
