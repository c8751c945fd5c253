//! How far the code after a prompt goes on, with further prompts or without.

use super::prompt::{Prompt, PromptKind};
use crate::dialect::Dialect;
use crate::scan::{closing_line, open_brackets};
use crate::spec::markdown::CodeLine;
use crate::words::{first_word, is_among};

/// Puts into `code` the lines of the code that starts at `prompt`, which is on the first of
/// `lines`.
pub fn read<'a>(prompt: &Prompt<'a>, lines: &[CodeLine<'a>], code: &mut Vec<CodeLine<'a>>) {
    code.clear();
    code.push(prompt.code);
    let dialect = prompt.dialect();
    for pair in lines.windows(2) {
        match prompted(prompt, dialect, pair[0], pair[1]) {
            Some(more) => code.push(more),
            None => break,
        }
    }
    if code.len() > 1 || prompt.kind == PromptKind::Doctest {
        return;
    }
    let rest = &lines[1..];
    // After an unfinished command, `>` is the shell's second prompt and not a REPL's first.
    let is_next =
        |next: Prompt<'_>| prompt.kind != PromptKind::Shell || next.kind != PromptKind::Sign;
    let rest = &rest[..rest
        .iter()
        .position(|&line| prompt.next(line).is_some_and(is_next))
        .unwrap_or(rest.len())];
    let width = prompt.code.start - lines[0].start;
    let length = rest_of_statement(prompt, dialect, rest, width);
    let secondary = match prompt.kind {
        PromptKind::Shell => Some(">"),
        _ => (prompt.text.text == ">").then_some("+"),
    };
    let is_aligned = rest[..length]
        .iter()
        .all(|line| line.is_blank() || line.indent() >= width);
    code.extend(rest[..length].iter().map(|line| {
        let line = line.dedented(if is_aligned { width } else { lines[0].indent() });
        secondary
            .and_then(|marker| line.after_marker(marker))
            .unwrap_or(line)
    }));
}

/// The code on `line`, if it has a prompt that says that it goes on with the line `above`.
fn prompted<'a>(
    prompt: &Prompt<'_>,
    dialect: Option<&Dialect>,
    above: CodeLine<'_>,
    line: CodeLine<'a>,
) -> Option<CodeLine<'a>> {
    if prompt.kind == PromptKind::Doctest {
        return line.dedented(above.indent()).after_marker("...");
    }
    let line = line.dedented(usize::MAX);
    let first = first_word(line.text);
    let own = prompt.text.text;
    let stem = own.trim_end_matches(['>', '#', '=']);
    // Some REPLs change the last characters of their prompt, as from `shop=#` to `shop-#`.
    let is_variant = !stem.is_empty()
        && first != own
        && first
            .strip_prefix(stem)
            .is_some_and(|end| is_among(end, "-# -> (# (> '# $# | *"));
    let is_dots = first.starts_with("..")
        && first
            .trim_start_matches('.')
            .chars()
            .all(|c| c.is_ascii_digit() || "():>".contains(c))
        && (first.ends_with(['>', ':']) || prompt.kind != PromptKind::Shell && line.text != first);
    if let Some(code) = dialect.and_then(|it| it.prompts.continues?(above.text, line.text)) {
        return Some(line.tail(code));
    }
    let is_listed = dialect.is_some_and(|it| is_among(first, it.prompts.second));
    let is_common = first == "#_=>" || first == ">>" && prompt.name() == ">";
    (is_variant || is_dots || is_listed || is_common)
        .then(|| line.after_marker("... >").or(line.after_marker(first)))?
}

/// How many of the lines after a prompt's own finish its code. The prompt is `width` wide.
fn rest_of_statement(
    prompt: &Prompt<'_>,
    dialect: Option<&Dialect>,
    rest: &[CodeLine<'_>],
    width: usize,
) -> usize {
    let code = prompt.code.text.trim_end();
    let texts: Vec<&str> = rest.iter().map(|line| line.text).collect();
    let ask = |it: &Dialect| it.prompts.rest_of_statement?(prompt.text.text, code, &texts);
    // A prompt such as `shop=#` names no language, so each says whether it knows the statement.
    let ask_all = || {
        prompt
            .reader
            .dialects
            .iter()
            .filter(|it| !it.is_shell)
            .find_map(ask)
    };
    let is_stage = |line: &&CodeLine<'_>| line.text.trim_start().starts_with("|> ");
    let stages = rest.iter().take_while(is_stage).count();
    if let Some(length) = dialect.map_or_else(ask_all, ask) {
        length
    } else if open_brackets(code) > 0 {
        let further = rest.iter().map(|line| line.text.trim());
        closing_line([code].into_iter().chain(further)).unwrap_or(0)
    } else if stages > 0 {
        stages
    } else {
        // The lines of a block may be aligned under the code, and closed with `end`.
        let aligned = rest
            .iter()
            .take_while(|line| line.indent() >= width)
            .count();
        rest[..aligned]
            .iter()
            .rposition(|line| line.text.trim().starts_with("end"))
            .map_or(0, |last| last + 1)
    }
}
