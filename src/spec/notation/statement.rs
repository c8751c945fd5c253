//! Where a statement that spans several lines starts, in no language in particular.

use crate::dialect::Dialects;
use crate::scan::open_brackets;
use crate::words::{first_word, last_word};

/// A longer statement is a whole program, and looking further back would take quadratic time.
pub const MAX_LINES: usize = 60;

/// The first line of the statement that ends with the last of `lines`, which hold no comments.
/// There is none if that line is in the middle of one.
pub fn start(dialects: &Dialects, lines: &[&str]) -> Option<usize> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let last = lines.len().checked_sub(1)?;
    let ends_block = dialects.ends_block(lines[last].trim().trim_end_matches([';', '.', ')']));
    let mut open = 0;
    for index in (0..=last).rev() {
        let line = lines[index].trim();
        open += open_brackets(line);
        let above = index
            .checked_sub(1)
            .map(|above| lines[above])
            .filter(|above| !above.trim().is_empty());
        let is_inside_block = ends_block
            && (index == last
                || line.is_empty()
                || indent(lines[index]) > indent(lines[last])
                || is_clause(dialects, line));
        let is_continued = above.is_some_and(|above| {
            let opens_suite = above.ends_with(':')
                && indent(above) < indent(lines[index])
                && !is_definition(dialects, above);
            continues(dialects, line) || is_unfinished(above) || opens_suite
        });
        if open >= 0 && !is_inside_block && !is_continued {
            return (open == 0).then_some(index);
        }
    }
    // The statement started in an earlier example, as in a chain of calls with a result after each.
    (open == 0 && !continues(dialects, lines[last].trim())).then_some(last)
}

/// In a postfix language, code goes back to the last definition, comment or blank line.
pub fn postfix_start(
    dialects: &Dialects,
    lines: &[&str],
    has_no_comment: impl Fn(usize) -> bool,
) -> Option<usize> {
    let last = lines.len().checked_sub(1)?;
    let is_finished = |line: &&str| {
        line.trim().is_empty() || line.ends_with(';') || is_definition(dialects, line)
    };
    let last_boundary = lines[..last].iter().rposition(is_finished);
    let is_in_definition = last_boundary
        .is_some_and(|index| lines[index].starts_with(": ") && !lines[index].contains(" ;"));
    let pushes_only = |index: &usize| {
        let last = last_word(lines[*index]);
        has_no_comment(*index)
            && !last.ends_with(['.', 's', '!'])
            && !dialects.ends_postfix_statement(last)
    };
    let further = (last_boundary.map_or(0, |index| index + 1)..last)
        .rev()
        .take_while(pushes_only);
    (!is_in_definition).then(|| further.last().unwrap_or(last))
}

/// Whether `code` starts by declaring something, which gives no result.
pub fn is_definition(dialects: &Dialects, code: &str) -> bool {
    dialects.starts_definition(code.split_whitespace().next().unwrap_or_default())
}

fn continues(dialects: &Dialects, line: &str) -> bool {
    let first = first_word(line);
    let is_method = line
        .strip_prefix('.')
        .or(line.strip_prefix("->"))
        .is_some_and(|name| name.starts_with(char::is_alphabetic) && name.len() > 2);
    is_method
        || matches!(first, "|>" | "|" | "&&" | "||" | "%>%" | ">>=")
        || is_clause(dialects, line)
        || first == "FROM"
}

fn is_clause(dialects: &Dialects, line: &str) -> bool {
    let first = line.split([' ', ':']).next().unwrap_or_default();
    dialects.starts_clause(first)
}

fn is_unfinished(line: &str) -> bool {
    matches!(
        last_word(line),
        "\\" | "|" | "|>" | "%>%" | "&&" | "||" | "=" | "in"
    )
}
