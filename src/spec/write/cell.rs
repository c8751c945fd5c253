//! Text in table cells and code spans, escaped so that it reads back as it was.

use std::ops::Range;

use super::super::notation::table::OUTPUT_LABEL;
use super::super::text::code_span;
use super::super::{Edit, Expected};

/// What a cell says for `expected`. Printed text is labelled, unless its column is.
pub fn result_text(expected: &Expected, is_output_column: bool) -> String {
    let text = expected.text().replace("\r\n", "\n");
    match expected {
        Expected::Output(_) if !is_output_column => {
            let escaped = text
                .replace('\\', "\\\\")
                .replace('\n', "\\n")
                .replace('\t', "\\t")
                .replace('\r', "\\r");
            format!("{OUTPUT_LABEL} {escaped}").trim_end().to_owned()
        }
        _ => text.trim_end_matches('\n').to_owned(),
    }
}

/// `text` as code in a cell: a code span where one can hold it, and HTML where not.
pub fn code(text: &str) -> String {
    if text.is_empty() {
        String::new()
    } else if text.contains('\n') {
        format!("<pre>{}</pre>", escaped(text))
    } else if text.contains(char::is_control) || text.starts_with(' ') || text.contains("\\|") {
        format!("<code>{}</code>", escaped(text))
    } else {
        code_span(text).replace('|', "\\|")
    }
}

/// `text` with nothing left in it that Markdown or HTML would act on.
pub fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' => escaped += "<br/>",
            '\\' | '*' | '_' | '[' | ']' | '~' => escaped.extend(['\\', character]),
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '|' | '`' => escaped += &format!("&#{};", u32::from(character)),
            _ if character.is_ascii_control() => escaped += &format!("&#{};", u32::from(character)),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Replaces `old` with `result`. `padded` is the whole cell with its padding. In an aligned table
/// the padding grows or shrinks as far as it can, so that the pipes stay where they are.
pub fn replace(
    text: &str,
    padded: Range<usize>,
    old: Range<usize>,
    result: &str,
    is_aligned: bool,
) -> Edit {
    let was_plain = !old.is_empty() && !text[old.clone()].contains(['`', '<']);
    let is_plain = result
        .chars()
        .all(|c| c.is_alphanumeric() || " .,:+-/".contains(c))
        && result.trim() == result;
    let new = if was_plain && is_plain {
        result.to_owned()
    } else {
        code(result)
    };
    let (mut before, mut after) = (&text[padded.start..old.start], &text[old.end..padded.end]);
    let is_last = !text[padded.end..].starts_with('|');
    if old.is_empty() && after.is_empty() {
        // In an empty cell all the padding is in `before`. Keep one space there, and move the rest
        // after the new content.
        (before, after) = before.split_at(usize::from(before.starts_with(' ')));
    }
    let growth = new.chars().count() as isize - text[old.clone()].chars().count() as isize;
    let resized = |padding: &str| {
        let rest = padding.trim_start_matches(' ');
        let spaces = (padding.len() - rest.len()) as isize;
        let least = if old.is_empty() {
            isize::from(!before.is_empty() && !is_last)
        } else {
            spaces.min(1)
        };
        let wanted = if is_aligned && !is_last {
            spaces - growth
        } else {
            spaces
        };
        " ".repeat(wanted.max(least) as usize) + rest
    };
    let text = if before.ends_with("  ") && before.trim().is_empty() && after.len() <= 1 {
        [&resized(before), &new, after].concat()
    } else if after.trim().is_empty() {
        [before, &new, &resized(after)].concat()
    } else {
        [before, &new, after].concat()
    };
    Edit {
        range: padded,
        text,
    }
}
