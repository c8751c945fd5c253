//! Writes a user's text into Markdown so that it stays text.

use super::text::inert;

/// `text` as a code span, on one line. Empty text gives nothing.
pub fn code(text: &str) -> String {
    let text = inert(text).replace('\n', "\\n");
    if text.is_empty() {
        return text;
    }
    let ticks = "`".repeat(longest_backtick_run(&text) + 1);
    let padded = text.starts_with(['`', ' ']) || text.ends_with(['`', ' ']);
    let pad = if padded && !text.trim().is_empty() {
        " "
    } else {
        ""
    };
    format!("{ticks}{pad}{text}{pad}{ticks}")
}

/// `text` as code in a table cell.
pub fn code_cell(text: &str) -> String {
    // Renderers disagree on a backslash before a pipe, and a span cannot hold a line break.
    if !text.contains('\n') && !text.contains("\\|") {
        return code(text).replace('|', "\\|");
    }
    let tag = if text.contains('\n') { "pre" } else { "code" };
    let escaped = escape(text, |mark| format!("&#{};", u32::from(mark)));
    format!("<{tag}>{}</{tag}>", escaped.replace('\n', "<br/>"))
}

/// `text` as plain words, on one line.
pub fn words(text: &str) -> String {
    escape(text, |mark| format!("\\{mark}")).replace('\n', " ")
}

fn escape(text: &str, spell: impl Fn(char) -> String) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in inert(text).chars() {
        if "\\`*_[]<>&|~#!$@".contains(character) {
            escaped.push_str(&spell(character));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

pub fn longest_backtick_run(text: &str) -> usize {
    let runs = text.split(|character| character != '`');
    runs.map(str::len).max().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use pulldown_cmark::{Event, Options, Parser};

    use super::*;

    /// The text that a reader sees in the one cell of a table.
    fn shown(cell: &str) -> String {
        let table = format!("| {cell} |\n|---|\n");
        let events = Parser::new_ext(&table, Options::ENABLE_TABLES);
        let pieces = events.map(|event| match event {
            Event::Text(text) | Event::Code(text) => text.to_string(),
            Event::InlineHtml(tag) if &*tag == "<br/>" => "\n".to_owned(),
            _ => String::new(),
        });
        pieces.collect()
    }

    #[test]
    fn any_text_reads_back_from_a_cell() {
        for text in [
            "a|b",
            "`",
            "`` a`",
            " a ",
            " ",
            "\\|",
            "*a*\n<b>",
            "</script>",
            "&amp;",
        ] {
            assert_eq!(shown(&code_cell(text)), text);
        }
        assert_eq!(shown(&words("[a](b) <i> | *c*")), "[a](b) <i> | *c*");
    }
}
