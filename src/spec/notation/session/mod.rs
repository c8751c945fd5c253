//! Transcripts: a prompt, the code that was typed, and the lines that came back.
//!
//! ```text
//! >>> 1 2 +
//! 3
//! ```

mod continuation;
mod learned;
mod prompt;
pub mod unfenced;

pub use learned::learned_prompt;
pub use prompt::{DOCTEST_PROMPT, PromptKind, PromptReader};

use super::value::is_concrete;
use super::{BlockInContext, Found, Notation, ResultPlace, comment};
use crate::dialect::Label;
use crate::spec::markdown::{CodeLine, joined};
use crate::spec::rule::{Action, Rule, Strength};
use crate::spec::text::strip_arrow;
use crate::spec::{Comparison, Expected, PassedOver};
use crate::words::{first_word, is_among, words};
use prompt::{COMMON_SIGNS, Prompt};

pub const NOTATION: Notation = Notation {
    read,
    rules: &[
        &KNOWN_PROMPT,
        &PROMPT_SIGN,
        &LEARNED_PROMPT,
        &DOUBTFUL_PROMPT,
    ],
};

static KNOWN_PROMPT: Rule = Rule {
    name: "known-prompt",
    action: Action::Example(Strength::Stated),
    description: "Code follows a known prompt such as `>>>`, `$` or `sqlite>`, and the lines \
        up to the next prompt are its result.",
    remedy: "",
    takes: "```\n>>> 1 + 1\n2\n```",
    refuses: "```\n1 + 1\n2\n```",
};

static PROMPT_SIGN: Rule = Rule {
    name: "prompt-sign",
    action: Action::Example(Strength::Stated),
    description: "Code follows a sign such as `>`, `%` or `#`, where the fence or the code \
        shows that to be a prompt.",
    remedy: "",
    takes: "```ocaml\n# 1 + 1;;\n- : int = 2\n```",
    refuses: "```sh\n# add the numbers\nexpr 1 + 1\n```",
};

static LEARNED_PROMPT: Rule = Rule {
    name: "learned-prompt",
    action: Action::Example(Strength::Guessed),
    description: "Code follows an unknown prompt that opens three blocks, or comes back after \
        an answer.",
    remedy: "If it is a prompt, declare it in the config: `notation = [{ prompt = \"…\" \
        }]`. If not, mark the block `<!-- stackspec: skip -->`.",
    takes: "```\ncalc? 1 + 1\n2\ncalc? 2 * 3\n6\n```",
    refuses: "```\ncalc? 1 + 1\n2\n```",
};

static DOUBTFUL_PROMPT: Rule = Rule {
    name: "doubtful-prompt",
    action: Action::PassOver,
    description: "The line starts like a prompt, but nothing shows that it is one.",
    remedy: "If it is one, declare it in the config: `notation = [{ prompt = \"…\" }]`.",
    takes: "```\ncalc? 1 + 1\n2\n```",
    refuses: "```\ncalc> 1 + 1\n2\n```",
};

fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    let lines = context.block.content();
    let Some((start, mut prompt)) = first_prompt(context) else {
        context.near_misses.extend(doubtful_prompt(context));
        return Vec::new();
    };
    let is_annotated = start > 0 && is_comment(lines[0].text);
    let mut setup = setup(context, &lines[..start], &prompt);
    let mut found: Vec<Found> = Vec::new();
    let mut code = Vec::new();
    let mut at = start;
    loop {
        let indent = lines[at].indent();
        continuation::read(&prompt, &lines[at..], &mut code);
        at += code.len();
        let code_end = lines[at - 1].end();
        let next = (lines[at..].iter().enumerate())
            .find_map(|(offset, &line)| Some((at + offset, prompt.next(line)?)));
        let answer = &lines[at..next.map_or(lines.len(), |(index, _)| index)];
        let answer = without_remarks(answer, &prompt, indent, is_annotated && next.is_some());

        if !code
            .iter()
            .all(|line| line.is_blank() || is_only_a_comment(line.text, &prompt, answer))
        {
            let result = answer.iter().enumerate().map(|(index, line)| match index {
                0 => without_answer_label(line.dedented(indent), &prompt),
                _ => line.dedented(indent),
            });
            let end = answer.last().map_or(code_end, |line| line.end());
            let rule = match prompt.kind {
                _ if prompt.is_learned => &LEARNED_PROMPT,
                PromptKind::Sign => &PROMPT_SIGN,
                _ => &KNOWN_PROMPT,
            };
            let example = Found {
                range: prompt.text.start..end,
                result_range: result.clone().next().map_or(end, |line| line.start)..end,
                code: joined(code.iter().copied()),
                expected: Expected::from_text(joined(result)),
                prompt_owner: prompt.owner(&context.block.language, &lines[at..]),
                prompt: Some(prompt.name()),
                setup: setup.take(),
                continues: !found.is_empty(),
                place: ResultPlace::Lines {
                    margin: prompt.text.start,
                },
                ..Found::by(rule, Comparison::transcript())
            };
            // Some authors show the prompt, and still put the result in a comment.
            let is_silent =
                answer.is_empty() && code.len() == 1 && prompt.kind != PromptKind::Doctest;
            found.push(
                match is_silent
                    .then(|| comment::beside(prompt.code, context.dialects()))
                    .flatten()
                {
                    Some(stated) => Found {
                        range: example.range,
                        prompt: example.prompt,
                        prompt_owner: example.prompt_owner,
                        continues: example.continues,
                        ..stated
                    },
                    None => example,
                },
            );
        }
        match next {
            Some(next) => (at, prompt) = next,
            None => return found,
        }
    }
}

/// The first prompt of a block, and its line. If other text stands above it, it must be a prompt
/// that nothing else looks like.
fn first_prompt<'a>(context: &BlockInContext<'a>) -> Option<(usize, Prompt<'a>)> {
    let block = context.block;
    let lines = block.content();
    let mut is_first = true;
    for (index, &line) in lines.iter().enumerate() {
        if let Some(prompt) = context
            .prompts()
            .on(line)
            .filter(|prompt| !prompt.code.is_blank())
        {
            let is_flush = line.indent() <= lines[0].indent();
            let is_introduced = is_concrete(prompt.code.text) && is_banner(lines[0].text);
            let counts = match prompt.kind {
                PromptKind::Doctest => true,
                PromptKind::Named if prompt.is_unmistakable() => is_first || is_flush,
                // Above an arrow, `i>` is more likely a word of the code.
                PromptKind::Named if is_first => {
                    prompt.text.text.ends_with("=>")
                        || strip_arrow(prompt.text.text).is_some()
                        || !lines.iter().any(|line| strip_arrow(line.text).is_some())
                }
                // A numbered prompt counts from one, under whatever banner.
                PromptKind::Named => is_flush && (is_introduced || prompt.text.text == "1>"),
                PromptKind::Shell => {
                    is_first
                        || is_flush
                            && (context.dialects().is_shell(&block.language)
                                || prompt.code.text.starts_with(char::is_lowercase))
                }
                PromptKind::Sign => sign_is_prompt(
                    &prompt,
                    &block.language,
                    &lines[index + 1..],
                    is_first,
                    is_introduced,
                ),
            };
            if counts {
                return Some((index, prompt));
            }
        }
        is_first &= line.is_blank() || is_comment(line.text);
    }
    None
}

/// The first line of the block, if that only starts like a prompt and has a line under it.
fn doubtful_prompt(context: &BlockInContext<'_>) -> Option<PassedOver> {
    let &[first, _, ..] = context.block.content() else {
        return None;
    };
    let known = || context.prompts().on(first).map(|prompt| prompt.text.text);
    let prompt = learned::candidate(first.text.trim())
        .or_else(known)
        .filter(|_| !is_comment(first.text))?;
    Some(PassedOver {
        remedy: DOUBTFUL_PROMPT.remedy_for(prompt).into(),
        ..DOUBTFUL_PROMPT.passed_over(first.start)
    })
}

/// How far the next prompt, or a banner's telling word, is looked for.
const REACH: usize = 200;

/// Whether `line` is how a REPL greets its user.
fn is_banner(line: &str) -> bool {
    let line = &line[..line.floor_char_boundary(REACH)];
    words(line).any(|word| is_among(word, "welcome repl version interactive interpreter"))
}

/// `rest` is the lines under the sign. It `is_introduced` if a banner stands above it.
fn sign_is_prompt(
    prompt: &Prompt<'_>,
    label: &str,
    rest: &[CodeLine<'_>],
    is_first: bool,
    is_introduced: bool,
) -> bool {
    let sign = prompt.text.text;
    // npm prints `> name@1.0.0 test` before it runs a script.
    let program = first_word(prompt.code.text.trim());
    if sign == ">" && program.contains('@') && program.contains('.') {
        return false;
    }
    let is_answered = rest.first().is_some_and(|line| !line.is_blank());
    let comes_back = || {
        rest.iter()
            .take(REACH)
            .any(|line| line.text.starts_with("> "))
    };
    is_first && is_among(sign, COMMON_SIGNS)
        || is_answered
            && (is_introduced && matches!(sign, ">" | ">>") || sign == ">" && comes_back())
        || prompt.opened_for(label, is_first, rest).next().is_some()
}

/// Code above the first prompt, in a fence of source code in the language whose prompt that is.
fn setup(
    context: &BlockInContext<'_>,
    before: &[CodeLine<'_>],
    prompt: &Prompt<'_>,
) -> Option<String> {
    let dialect = context.dialect().filter(|it| {
        it.relation_to(&context.block.language) == Label::Source
            && is_among(prompt.text.text, it.prompts.lent)
    })?;
    let has_code = before
        .iter()
        .any(|line| !line.is_blank() && !is_comment(line.text));
    let lines: Vec<&str> = before.iter().map(|line| line.text).collect();
    (has_code && dialect.prompts.is_setup?(&lines)).then(|| lines.join("\n").trim_end().to_owned())
}

/// An answer without what follows it before the next prompt: blank lines, the author's comments on
/// the next example, and the rest of a docstring.
fn without_remarks<'a, 'b>(
    answer: &'a [CodeLine<'b>],
    prompt: &Prompt<'_>,
    indent: usize,
    is_annotated: bool,
) -> &'a [CodeLine<'b>] {
    let ends_docstring = |line: &CodeLine<'_>| {
        prompt.kind == PromptKind::Doctest
            && indent > 0
            && (line.text.trim() == "\"\"\"" || line.indent() < indent && !line.is_blank())
    };
    let answer = &answer[..answer
        .iter()
        .position(ends_docstring)
        .unwrap_or(answer.len())];
    let remarks = answer
        .iter()
        .rev()
        .take_while(|line| {
            line.is_blank() || is_comment(line.text) && !prompt.code.text.contains(line.text)
        })
        .count();
    let (kept, remarks) = answer.split_at(answer.len() - remarks);
    let attached = if is_annotated {
        0
    } else {
        remarks.iter().take_while(|line| !line.is_blank()).count()
    };
    &answer[..kept.len() + attached]
}

fn is_comment(line: &str) -> bool {
    let first = line.split_whitespace().next().unwrap_or_default();
    matches!(
        first,
        "#" | "//" | "--" | ";" | ";;" | "%%" | "(*" | "/*" | "\\"
    ) && line.trim() != first
}

/// Whether a prompt has only a comment after it. A line with an answer never has, since `#` is an
/// operator in some languages.
fn is_only_a_comment(code: &str, prompt: &Prompt<'_>, answer: &[CodeLine<'_>]) -> bool {
    let is_hash = code.trim_start().starts_with('#');
    let has_words = code.contains(char::is_alphabetic) || prompt.kind != PromptKind::Doctest;
    answer.is_empty()
        && (is_hash || is_comment(code) && prompt.kind != PromptKind::Doctest)
        && has_words
}

/// Some REPLs number their answers, as in `Out[1]: 2`.
fn without_answer_label<'a>(line: CodeLine<'a>, prompt: &Prompt<'_>) -> CodeLine<'a> {
    let mut labels = prompt
        .dialect()
        .map_or("", |it| it.prompts.answer_labels)
        .split_whitespace();
    let is_labelled = labels.any(|label| line.text.starts_with(label));
    let result = is_labelled.then(|| line.text.split_once(' ')).flatten();
    result.map_or(line, |(_, rest)| line.tail(rest))
}
