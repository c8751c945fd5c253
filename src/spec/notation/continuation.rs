//! How far the code after a prompt goes on, with further prompts or without.

use super::super::markdown::CodeLine;
use super::super::text::is_among;
use super::prompt::{Prompt, PromptKind};
use crate::scan::{CODE, closing_line, open_brackets};

/// Puts into `code` the lines of the code that starts at `prompt`, which is on the first of `lines`.
pub fn read<'a>(prompt: &Prompt<'a>, lines: &[CodeLine<'a>], code: &mut Vec<CodeLine<'a>>) {
    code.clear();
    code.push(prompt.code);
    for pair in lines.windows(2) {
        match prompted(prompt, pair[0], pair[1]) {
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
        |next: Prompt<'_>| prompt.kind != PromptKind::Shell || next.kind != PromptKind::Symbol;
    let rest = &rest[..rest
        .iter()
        .position(|&line| prompt.next(line).is_some_and(is_next))
        .unwrap_or(rest.len())];
    let width = prompt.code.start - lines[0].start;
    let (length, secondary) = match prompt.kind {
        PromptKind::Shell => (
            rest_of_command(prompt.code.text.trim_end(), rest),
            Some(">"),
        ),
        _ => (
            rest_of_statement(prompt, rest, width),
            (prompt.text.text == ">").then_some("+"),
        ),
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
    above: CodeLine<'_>,
    line: CodeLine<'a>,
) -> Option<CodeLine<'a>> {
    if prompt.kind == PromptKind::Doctest {
        return line.dedented(above.indent()).after_marker("...");
    }
    let line = line.dedented(usize::MAX);
    let first = line.text.split(' ').next().unwrap_or_default();
    let own = prompt.text.text;
    let stem = own.trim_end_matches(['>', '#', '=']);
    // psql and GHCi change the last characters of their prompt.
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
    let is_own = match prompt.name().as_str() {
        "irb>" => {
            first.starts_with("irb") && (irb_is_waiting(above) || first.ends_with(['*', '"', '\'']))
        }
        "pry>" => return line.text.split_once(")* ").map(|(_, code)| line.tail(code)),
        "mysql>" | "MariaDB>" => is_among(first, "-> '> \">"),
        "scala>" | "?-" => first == "|",
        ">" => first == ">>",
        _ => first == "#_=>",
    };
    (is_variant || is_dots || is_own)
        .then(|| line.after_marker("... >").or(line.after_marker(first)))?
}

/// irb marks with `*` the lines of a statement but the last.
fn irb_is_waiting(line: CodeLine<'_>) -> bool {
    line.text
        .split_whitespace()
        .next()
        .is_some_and(|prompt| prompt.ends_with('*'))
}

/// How many of `lines` it takes to reach the one that `is_last`; none if there is no such line.
fn through(lines: &[CodeLine<'_>], mut is_last: impl FnMut(&str) -> bool) -> usize {
    lines
        .iter()
        .position(|line| is_last(line.text.trim()))
        .map_or(0, |last| last + 1)
}

/// How many of the lines after a shell command belong to it.
fn rest_of_command(command: &str, rest: &[CodeLine<'_>]) -> usize {
    let is_broken = |line: &str| line.ends_with(['\\', '|']) || line.ends_with("&&");
    let open_quote =
        CODE.unquoted(command)
            .map(|it| (it.at, it.character))
            .find(|&(offset, character)| {
                matches!(character, '\'' | '"') && command[..offset].ends_with([' ', '='])
            });
    let opens_block = matches!(
        command.rsplit(' ').next(),
        Some("do" | "then" | "{" | "(" | "in")
    );
    let marked = rest
        .iter()
        .take_while(|line| line.dedented(usize::MAX).after_marker(">").is_some())
        .count();
    let is_compound = is_among(
        command.split(' ').next().unwrap_or_default(),
        "for while until if case function",
    );
    let may_go_on = is_broken(command)
        || opens_block
        || is_compound
        || open_quote.is_some()
        || command.contains("<<")
        || command.ends_with(';');
    // After a finished command, `>` is the start of its output.
    if marked > 0 && may_go_on {
        marked
    } else if let Some(word) = here_document_end(command) {
        through(rest, |line| line == word)
    } else if is_broken(command) {
        through(rest, |line| !is_broken(line))
    } else if let Some((_, quote)) = open_quote {
        through(rest, |line| line.matches(quote).count() % 2 == 1)
    } else if opens_block {
        through(rest, |line| is_among(line, "done fi } ) esac"))
    } else {
        0
    }
}

fn here_document_end(command: &str) -> Option<&str> {
    let rest = command.split_once("<<")?.1.trim_start_matches(['-', ' ']);
    let word = rest
        .split([' ', ';', '|', ')'])
        .next()?
        .trim_matches(['\'', '"', '\\']);
    word.starts_with(char::is_alphabetic).then_some(word)
}

/// How many of the lines after a prompt's own finish its code. The prompt is `width` wide.
fn rest_of_statement(prompt: &Prompt<'_>, rest: &[CodeLine<'_>], width: usize) -> usize {
    let code = prompt.code.text.trim_end();
    let is_query = is_among(
        code.split(' ').next().unwrap_or_default(),
        "select create insert update delete with",
    );
    let is_stage = |line: &&CodeLine<'_>| line.text.trim_start().starts_with("|> ");
    let stages = rest.iter().take_while(is_stage).count();
    if prompt.text.text.ends_with('#') && !prompt.text.text.ends_with("=#") && !code.contains(";;")
    {
        through(rest, |line| line.ends_with(";;"))
    } else if is_query && prompt.kind == PromptKind::Named && !code.contains(';') {
        through(rest, |line| line.ends_with(';'))
    } else if open_brackets(code) > 0 {
        let further = rest.iter().map(|line| line.text.trim());
        closing_line([code].into_iter().chain(further)).unwrap_or(0)
    } else if stages > 0 {
        stages
    } else {
        // Julia aligns the lines of a block under the code, and closes it with `end`.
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
