//! The `[[layout]]` tables of a config.

use super::fields::{Field, TomlError};
use crate::spec::DeclaredLayout;

const KEYS: &str = "pattern regex replace";

pub fn read(table: Field) -> Result<DeclaredLayout, TomlError> {
    let (mut layout, mut replacements) = (None, Vec::new());
    for field in table.table()? {
        let read = match field.key {
            "pattern" | "regex" if layout.is_some() => {
                return Err(field.fault("a layout has `pattern` or `regex`, and not both"));
            }
            "pattern" => DeclaredLayout::of_template,
            "regex" => DeclaredLayout::of_regex,
            "replace" => {
                for pair in field.table()? {
                    if pair.key.is_empty() {
                        return Err(pair.fault("an empty text cannot be replaced"));
                    }
                    replacements.push((pair.key.to_owned(), pair.text()?));
                }
                continue;
            }
            _ => return Err(field.unknown(&[KEYS])),
        };
        let unreadable = |cause| field.fault(format!("this `{}` is no layout: {cause}", field.key));
        layout = Some(read(&field.filled_text()?).map_err(unreadable)?);
    }
    let example = "a layout needs a `pattern`, such as \"{name}: {operands} gives {results}\"";
    Ok(layout
        .ok_or_else(|| table.fault(example))?
        .replacing(replacements))
}
