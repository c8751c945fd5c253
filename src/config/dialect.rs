//! The `[dialect.NAME]` tables of a config.

use std::sync::Arc;

use super::fields::{Field, TomlError};
use crate::dialect::{Additions, Dialects};

const KEYS: &str = "aliases prompts continuations comments definitions printers never-run";

/// The dialects that we ship, with what `table` adds to them.
pub fn read_all(table: Field) -> Result<Arc<Dialects>, TomlError> {
    let mut dialects = Dialects::shipped();
    for dialect in table.table()? {
        dialects = Arc::new(dialects.with(read(dialect)?));
    }
    Ok(dialects)
}

fn read(table: Field) -> Result<Additions, TomlError> {
    let mut additions = Additions {
        name: table.key.to_owned(),
        ..Additions::default()
    };
    if table.key.is_empty() || table.key.contains(char::is_whitespace) {
        return Err(table.fault("the name of a dialect must be one word"));
    }
    for field in table.table()? {
        let list = match field.key {
            "aliases" => &mut additions.aliases,
            "prompts" => &mut additions.prompts,
            "continuations" => &mut additions.second_prompts,
            "comments" => &mut additions.comments,
            "definitions" => &mut additions.definitions,
            "printers" => &mut additions.printers,
            "never-run" => &mut additions.never_run,
            _ => return Err(field.unknown(&[KEYS])),
        };
        for item in field.items() {
            let text = item.filled_text()?.trim().to_owned();
            if field.key != "prompts" && text.contains(char::is_whitespace) {
                return Err(item.fault(format!("each of `{}` must be one word", field.key)));
            }
            // Each placeholder multiplies the ways to match a line.
            if text.matches('{').count() > 3 {
                return Err(item.fault("a prompt may have at most three placeholders"));
            }
            list.push(text);
        }
    }
    Ok(additions)
}
