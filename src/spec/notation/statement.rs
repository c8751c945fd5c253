//! Where a statement that spans several lines starts, in no language in particular.

use super::super::text::is_among;
use crate::scan::open_brackets;

/// A longer statement is a whole program, and looking further back would take quadratic time.
pub const MAX_LINES: usize = 60;

/// The first line of the statement that ends with the last of `lines`, which hold no comments.
/// There is none if that line is in the middle of one.
pub fn start(lines: &[&str]) -> Option<usize> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let last = lines.len().checked_sub(1)?;
    let ends_block = is_among(
        lines[last].trim().trim_end_matches([';', '.', ')']),
        "end done fi esac",
    );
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
                || is_clause(line));
        let is_continued = above.is_some_and(|above| {
            let opens_suite = above.ends_with(':')
                && indent(above) < indent(lines[index])
                && !is_definition(above);
            continues(line) || is_unfinished(above) || opens_suite
        });
        if open >= 0 && !is_inside_block && !is_continued {
            return (open == 0).then_some(index);
        }
    }
    // Its start is part of an earlier example, as in a chain of calls with a result after each.
    (open == 0 && !continues(lines[last].trim())).then_some(last)
}

/// In a postfix language, code goes back to the last definition, comment or blank line.
pub fn postfix_start(lines: &[&str], has_no_comment: impl Fn(usize) -> bool) -> Option<usize> {
    let last = lines.len().checked_sub(1)?;
    let is_finished =
        |line: &&str| line.trim().is_empty() || line.ends_with(';') || is_definition(line);
    let last_boundary = lines[..last].iter().rposition(is_finished);
    let is_in_definition = last_boundary
        .is_some_and(|index| lines[index].starts_with(": ") && !lines[index].contains(" ;"));
    let pushes_only = |index: &usize| {
        let last_word = lines[*index].rsplit(' ').next().unwrap_or_default();
        has_no_comment(*index)
            && !last_word.ends_with(['.', 's', '!'])
            && !is_among(
                last_word,
                "cr emit type print allot clear clearstack hex decimal",
            )
    };
    let further = (last_boundary.map_or(0, |index| index + 1)..last)
        .rev()
        .take_while(pushes_only);
    (!is_in_definition).then(|| further.last().unwrap_or(last))
}

/// Whether `code` starts by declaring something, which gives no result.
pub fn is_definition(code: &str) -> bool {
    const KEYWORDS: &str = ": :: def defp fn fun func function class struct module import from use \
        using: in: require variable constant var let const (define (defn (defun (def export #define";
    is_among(code.split_whitespace().next().unwrap_or_default(), KEYWORDS)
}

fn continues(line: &str) -> bool {
    let first = line.split(' ').next().unwrap_or_default();
    let is_method = line
        .strip_prefix('.')
        .or(line.strip_prefix("->"))
        .is_some_and(|name| name.starts_with(char::is_alphabetic) && name.len() > 2);
    is_method
        || matches!(first, "|>" | "|" | "&&" | "||" | "%>%" | ">>=")
        || is_clause(line)
        || is_among(first, "where join limit")
        || first == "FROM"
}

fn is_clause(line: &str) -> bool {
    let first = line.split([' ', ':']).next().unwrap_or_default();
    is_among(
        first,
        "else elif elsif elseif rescue except catch finally ensure when",
    )
}

fn is_unfinished(line: &str) -> bool {
    let last = line.rsplit(' ').next().unwrap_or_default();
    matches!(last, "\\" | "|" | "|>" | "%>%" | "&&" | "||" | "=" | "in")
}
