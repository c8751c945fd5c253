//! The `[recipe.NAME]` and `values` tables of a config.

use std::collections::BTreeMap;

use super::fields::{Field, TomlError};
use crate::dialect::{Launch, Literals, Recipe};
use crate::interpreter::{Division, StringLength};

const KEYS: &str = "like language arguments setup send marker prompt continuation echo terminal \
                    error unknown-word ignore show-stack top-first clear-stack reset values";
const VALUE_KEYS: &str = "integer negative largest float string list empty-list separator block \
                          true false nil division length dup swap";

pub fn read_all(table: Field) -> Result<BTreeMap<String, Recipe>, TomlError> {
    let named = |field: Field| Ok((field.key.to_owned(), read(field)?));
    table.table()?.into_iter().map(named).collect()
}

fn read(table: Field) -> Result<Recipe, TomlError> {
    let fields = table.table()?;
    let mut recipe = starting_point(table, &fields)?;
    for field in fields {
        match field.key {
            "like" => {}
            "language" => recipe.language = Some(field.filled_text()?.to_lowercase()),
            "arguments" => drop(recipe.arguments.splice(..0, field.texts()?)),
            "setup" | "send" if recipe.driver.is_some() => {
                let message =
                    "this REPL runs a driver of ours; give set-up code as `setup` beside `repl`";
                return Err(field.fault(message));
            }
            "setup" => recipe.setup = Some(field.text()?),
            "send" => recipe.send = Some(template(field, &["{code}", "{file}", "{quoted}"])?),
            "marker" => recipe.marker = Some(template(field, &["{marker}"])?),
            "prompt" => recipe.prompt = Some(field.pattern()?),
            "continuation" => recipe.continuation = Some(field.pattern()?),
            "echo" => recipe.echo = field.flag()?,
            "terminal" => recipe.terminal = field.flag()?,
            "error" => recipe.error = Some(field.pattern()?),
            "unknown-word" => recipe.unknown_word = Some(field.pattern()?),
            "ignore" => recipe.ignore = Some(field.pattern()?),
            "show-stack" => recipe.show_stack = Some(field.filled_text()?),
            "top-first" => recipe.top_first = field.flag()?,
            "clear-stack" => recipe.clear_stack = Some(field.filled_text()?),
            "reset" => recipe.reset = Some(field.filled_text()?),
            "values" => recipe.literals = Some(literals(field, recipe.literals.take())?),
            _ => return Err(field.unknown(&[KEYS])),
        }
    }
    if recipe.driver.is_none() && recipe.marker.is_none() && recipe.prompt.is_none() {
        let message = format!(
            "the recipe for `{}` needs `marker`, `prompt` or `like`",
            table.key
        );
        return Err(table.fault(message));
    }
    recipe.literals.get_or_insert_default();
    Ok(recipe)
}

/// The shipped recipe that a table changes. A table with its own `marker` or `prompt` inherits only
/// the language.
fn starting_point(table: Field, fields: &[Field]) -> Result<Recipe, TomlError> {
    if let Some(like) = fields.iter().find(|field| field.key == "like") {
        let known: Vec<&str> = Launch::all().map(|it| it.command).collect();
        let known = format!("`like` must be one of {}", known.join(", "));
        return Recipe::shipped_for(&like.text()?).ok_or_else(|| like.fault(known));
    }
    let is_whole = fields
        .iter()
        .any(|it| ["marker", "prompt"].contains(&it.key));
    let shipped = Recipe::shipped_for(table.key).unwrap_or_default();
    Ok(match is_whole {
        true => Recipe {
            language: shipped.language,
            ..Recipe::default()
        },
        false => shipped,
    })
}

/// `inherited`, changed as far as `table` says.
pub fn literals(table: Field, inherited: Option<Literals>) -> Result<Literals, TomlError> {
    let mut literals = inherited.unwrap_or_default();
    for field in table.table()? {
        let template = || template(field, &["{value}"]);
        match field.key {
            "integer" => literals.integer = template()?,
            "negative" => literals.negative = template()?,
            "largest" => literals.largest = Some(field.count(1)?),
            "float" => literals.float = Some(template()?),
            "string" => literals.string = Some(template()?),
            "list" => literals.list = Some(template()?),
            "empty-list" => literals.empty_list = Some(field.filled_text()?),
            "block" => literals.block = Some(template()?),
            "separator" => literals.separator = field.text()?,
            "true" => literals.truth = Some(field.filled_text()?),
            "false" => literals.falsehood = Some(field.filled_text()?),
            "nil" => literals.nil = Some(field.filled_text()?),
            "division" => literals.division = field.choice(&Division::NAMED)?,
            "length" => literals.string_length = Some(field.choice(&StringLength::NAMED)?),
            "dup" => literals.dup = Some(field.filled_text()?),
            "swap" => literals.swap = Some(field.filled_text()?),
            _ => return Err(field.unknown(&[VALUE_KEYS])),
        }
    }
    Ok(literals)
}

/// A string that holds one of `placeholders`.
pub fn template(field: Field, placeholders: &[&str]) -> Result<String, TomlError> {
    let text = Some(field.text()?).filter(|text| placeholders.iter().any(|it| text.contains(it)));
    text.ok_or_else(|| {
        field.fault(format!(
            "`{}` must hold {}",
            field.key,
            placeholders.join(" or ")
        ))
    })
}
