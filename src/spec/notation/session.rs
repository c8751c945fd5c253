//! Transcripts: a prompt, the code that was typed, and the lines that came back.
//!
//! ```text
//! >>> 1 2 +
//! 3
//! ```

use super::super::markdown::{CodeBlock, CodeLine, joined};
use super::super::text::{is_among, strip_arrow, words};
use super::super::{Expected, Notation};
use super::prompt::{Prompt, PromptKind};
use super::value::is_concrete;
use super::{BlockInContext, Found, ResultPlace, comment, continuation};

pub fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    let lines = context.block.content();
    let Some((start, mut prompt)) = first_prompt(context) else {
        return Vec::new();
    };
    let is_annotated = start > 0 && is_comment(lines[0].text);
    let mut setup = setup(context.block, &lines[..start], &prompt);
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
                0 => without_output_label(line.dedented(indent)),
                _ => line.dedented(indent),
            });
            let end = answer.last().map_or(code_end, |line| line.end());
            let example = Found {
                range: prompt.text.start..end,
                result_range: result.clone().next().map_or(end, |line| line.start)..end,
                code: joined(code.iter().copied()),
                expected: Expected::from_text(joined(result)),
                notation: Notation::Session,
                prompt: Some(prompt.name()),
                setup: setup.take(),
                continues: !found.is_empty(),
                place: ResultPlace::Lines {
                    margin: prompt.text.start,
                },
                ..Found::default()
            };
            // Some authors show the prompt, and still put the result in a comment.
            let is_silent =
                answer.is_empty() && code.len() == 1 && prompt.kind != PromptKind::Doctest;
            found.push(
                match is_silent.then(|| comment::beside(prompt.code)).flatten() {
                    Some(stated) => Found {
                        range: example.range,
                        prompt: example.prompt,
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

/// The prompt that makes a block a session. Only one that cannot be mistaken may follow other text.
fn first_prompt<'a>(context: &BlockInContext<'a>) -> Option<(usize, Prompt<'a>)> {
    let block = context.block;
    let lines = block.content();
    let mut is_first = true;
    for (index, &line) in lines.iter().enumerate() {
        if let Some(prompt) =
            Prompt::on(line, context.habit).filter(|prompt| !prompt.code.is_blank())
        {
            let is_flush = line.indent() <= lines[0].indent();
            let is_introduced = is_concrete(prompt.code.text)
                && (is_banner(lines[0].text) || index == 1 && is_program_name(lines[0].text));
            let counts = match prompt.kind {
                PromptKind::Doctest => true,
                PromptKind::Named if prompt.is_unmistakable() => is_first || is_flush,
                // Above an arrow, `i>` is more likely a word of the code.
                PromptKind::Named if is_first => {
                    prompt.text.text.ends_with("=>")
                        || strip_arrow(prompt.text.text).is_some()
                        || !lines.iter().any(|line| strip_arrow(line.text).is_some())
                }
                // Erlang counts from one, under a banner.
                PromptKind::Named => is_flush && (is_introduced || prompt.text.text == "1>"),
                PromptKind::Shell => {
                    is_first
                        || is_flush
                            && (is_among(&block.language, SHELL_LANGUAGES)
                                || prompt.code.text.starts_with(char::is_lowercase))
                }
                PromptKind::Symbol => {
                    symbol_is_prompt(&prompt, block, &lines[index + 1..], is_first, is_introduced)
                }
            };
            if counts {
                return Some((index, prompt));
            }
        }
        is_first &= line.is_blank() || is_comment(line.text);
    }
    None
}

pub const SHELL_LANGUAGES: &str =
    "console shell sh bash zsh shell-session shellsession sh-session terminal";

/// How far the next prompt, or a banner's telling word, is looked for.
const REACH: usize = 200;

/// Whether `line` is how a REPL greets its user.
pub fn is_banner(line: &str) -> bool {
    let line = &line[..line.floor_char_boundary(REACH)];
    words(line).any(|word| is_among(word, "welcome repl version interactive interpreter"))
}

/// `calc` or `./calc`: a command that starts a REPL, shown without the shell's prompt.
fn is_program_name(line: &str) -> bool {
    let name = line.trim().trim_start_matches("./");
    name.len() > 1 && name.chars().all(|c| c.is_ascii_lowercase() || c == '-')
}

fn symbol_is_prompt(
    prompt: &Prompt<'_>,
    block: &CodeBlock<'_>,
    rest: &[CodeLine<'_>],
    is_first: bool,
    is_introduced: bool,
) -> bool {
    let (code, language) = (prompt.code.text.trim(), block.language.as_str());
    let is_answered = rest.first().is_some_and(|line| !line.is_blank());
    let is_command = code.starts_with(|c: char| c.is_ascii_lowercase() || c == '.');
    match prompt.text.text {
        // npm announces a script so, with the name and version of its package.
        ">" if code
            .split(' ')
            .next()
            .is_some_and(|word| word.contains('@') && word.contains('.')) =>
        {
            false
        }
        ">" => {
            is_first
                || is_answered
                    && (is_among(language, "js javascript node lua r")
                        || rest
                            .iter()
                            .take(REACH)
                            .any(|line| line.text.starts_with("> "))
                        || is_introduced)
        }
        ">>" => is_first || is_answered && is_introduced,
        "D" => {
            is_first
                && is_among(
                    code.split(' ').next().unwrap_or_default(),
                    "select create from with",
                )
        }
        "#" if code.ends_with(";;") => true,
        "#" => {
            is_first
                && (is_among(language, "ocaml ml")
                    || language == "console"
                        && is_command
                        && is_answered
                        && !rest[0].text.starts_with(['$', '#']))
        }
        "%" => {
            is_first
                && is_command
                && (language.is_empty() && is_answered
                    || is_among(language, SHELL_LANGUAGES)
                    || language == "tcl")
        }
        "*" | "?" | "=>" => {
            let is_lisp = code.starts_with('(') && rest.iter().take(2).any(|line| !line.is_blank());
            is_first && (is_lisp || prompt.text.text == "?" && is_among(language, "gp pari parigp"))
        }
        "-" => {
            is_first
                && code.ends_with(';')
                && rest
                    .first()
                    .is_some_and(|line| line.text.starts_with("val "))
        }
        "-->" => is_first && language == "scilab",
        _ => is_first,
    }
}

/// Code above the first prompt, as a fence of Python may have.
fn setup(block: &CodeBlock<'_>, before: &[CodeLine<'_>], prompt: &Prompt<'_>) -> Option<String> {
    let is_source =
        prompt.kind == PromptKind::Doctest && is_among(&block.language, "python py python3");
    let in_docstring = before
        .iter()
        .map(|line| line.text.matches("\"\"\"").count())
        .sum::<usize>()
        % 2
        == 1;
    let is_banner =
        before.first()?.text.starts_with(['$', '>']) || before[0].text.starts_with("Python ");
    let has_code = before
        .iter()
        .any(|line| !line.is_blank() && !is_comment(line.text));
    (is_source && has_code && !in_docstring && !is_banner)
        .then(|| joined(before.iter().copied()).trim_end().to_owned())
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

/// `#` is an operator in some languages, so a line with an answer is code whatever it looks like.
fn is_only_a_comment(code: &str, prompt: &Prompt<'_>, answer: &[CodeLine<'_>]) -> bool {
    let is_hash = code.trim_start().starts_with('#');
    let has_words = code.contains(char::is_alphabetic) || prompt.kind != PromptKind::Doctest;
    answer.is_empty()
        && (is_hash || is_comment(code) && prompt.kind != PromptKind::Doctest)
        && has_words
}

/// IPython and Maxima number their answers.
fn without_output_label(line: CodeLine<'_>) -> CodeLine<'_> {
    let is_labelled = line.text.starts_with("Out[") || line.text.starts_with("(%o");
    let result = is_labelled.then(|| line.text.split_once(' ')).flatten();
    result.map_or(line, |(_, rest)| line.tail(rest))
}
