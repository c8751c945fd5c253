//! Learns a prompt that fits no pattern from the way in which a document uses it.

use std::collections::BTreeMap;

use super::is_banner;
use super::prompt::{
    Prompt, PromptKind, PromptReader, beginnings, touching_prompt, without_digits,
};
use crate::dialect::Dialects;
use crate::spec::markdown::{Block, CodeLine};
use crate::spec::notation::syntax::Syntax;
use crate::spec::notation::value::{is_concrete, is_literal};
use crate::spec::text::strip_arrow;
use crate::words::is_among;

/// The evidence that a prompt needs. Each block that opens with it gives 1, and a block in which it
/// comes back after an answer gives all.
const ENOUGH: usize = 3;

const MAX_BANNER_LINES: usize = 4;

/// The document's own prompt, without its digits.
pub fn learned_prompt(blocks: &[Block<'_>], dialects: &Dialects) -> Option<String> {
    let known = PromptReader::known(dialects);
    let mut evidence: BTreeMap<String, usize> = BTreeMap::new();
    for block in blocks {
        if let Block::Code(code) = block
            && let Some((prompt, weight)) = opening(code.content(), known)
            && Syntax::of(dialects, &code.language)
                .is_some_and(|syntax| !syntax.is_known() || dialects.is_shell(&code.language))
        {
            *evidence
                .entry(without_digits(prompt).collect())
                .or_default() += weight;
        }
    }
    let (prompt, weight) = evidence.into_iter().max_by_key(|&(_, weight)| weight)?;
    (weight >= ENOUGH).then_some(prompt)
}

/// A possible prompt at the top of a block, and how much evidence for it the block gives.
fn opening<'a>(lines: &[CodeLine<'a>], known: PromptReader<'_>) -> Option<(&'a str, usize)> {
    let is_launched = known
        .on(*lines.first()?)
        .is_some_and(|it| it.kind == PromptKind::Shell);
    let lines = without_banner(&lines[usize::from(is_launched)..]);
    let &[first, second, ..] = lines else {
        return None;
    };
    let is_settled = |known: Prompt<'_>| {
        known.kind != PromptKind::Sign || !is_among(known.text.text, "? => -->")
    };
    if known.on(first).is_some_and(is_settled) {
        return None;
    }
    let prompt = candidate(first.text.trim())?;
    let code = &first.text.trim()[prompt.len()..];
    // Logs and lists start their lines with signs too, so a doubtful sign needs particular values
    // in the code after it.
    let is_plain = has_closing_sign(prompt) && strip_arrow(prompt).is_none() && prompt != ">";
    // In trycmd, `? 1` under a command is its exit status.
    let is_status = is_launched && prompt == "?";
    if code.is_empty() || is_status || (is_launched || !is_plain) && !is_concrete(code) {
        return None;
    }

    let is_prompted = |line: &CodeLine<'_>| {
        candidate(line.text.trim())
            .is_some_and(|other| without_digits(other).eq(without_digits(prompt)))
    };
    let is_flush = |line: &&CodeLine<'_>| !line.is_blank() && line.indent() == first.indent();
    let mut from_answer = (lines.iter().filter(is_flush)).skip_while(|line| is_prompted(line));
    let is_answered = from_answer.next().is_some();
    let comes_back = is_answered && from_answer.any(is_prompted);
    let is_calculation = prompt == ">"
        && (code.starts_with(|c: char| c.is_ascii_digit()) || code.contains('('))
        && is_literal(second.text.trim());
    if is_calculation || comes_back && !may_be_comparison(prompt) {
        Some((prompt, ENOUGH))
    } else {
        (is_flush(&&second) && (is_plain || is_answered)).then_some((prompt, 1))
    }
}

fn without_banner<'a, 'b>(lines: &'a [CodeLine<'b>]) -> &'a [CodeLine<'b>] {
    let mut top = lines.iter().take(MAX_BANNER_LINES + 1);
    match top.position(|line| candidate(line.text.trim()).is_some()) {
        Some(length) if is_banner(lines[0].text) => &lines[length..],
        _ => lines,
    }
}

/// The start of `line`, if that is shaped like a prompt.
pub fn candidate(line: &str) -> Option<&str> {
    let ends_like_a_prompt = |text: &&str| match text.rsplit_once(' ') {
        _ if text.contains(['<', '"']) || *text == "|>" => false,
        Some((_, last)) => has_closing_sign(text) && !is_among(last, "-> => |> --> ==>"),
        None => has_closing_sign(text) || text.ends_with('?') || is_lone_symbol(text),
    };
    let mut starts = touching_prompt(line).into_iter().chain(beginnings(line));
    starts.find(ends_like_a_prompt).filter(|prompt| {
        prompt.starts_with(|c: char| c.is_alphabetic() || c >= '\u{1f300}')
            || !prompt.contains(' ')
            || prompt.starts_with(['[', '(']) && prompt.matches(' ').count() == 1
    })
}

fn has_closing_sign(text: &str) -> bool {
    text.ends_with(|c| ">$»›❯▶⟩".contains(c) || c >= '\u{1f300}')
}

/// `@` or a mathematical sign, unlike a bullet, a tick or a piece of a box.
fn is_lone_symbol(text: &str) -> bool {
    text.chars().count() == 1 && text.starts_with(|c| matches!(c, '@' | '§' | '→' | '∀'..='⋿'))
}

/// `x >`, `if size >` and `cat >` start lines of programs as well.
fn may_be_comparison(prompt: &str) -> bool {
    let words: Vec<&str> = prompt.split(' ').collect();
    matches!(words[..], [name, .., ">"] if words.len() > 2 || name.len() < 3 || is_among(name, "cat echo dup over"))
}
