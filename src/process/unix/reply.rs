//! Turns what a REPL printed into an answer: finds its end, and takes out what is not the code's.

use regex_lite::{Regex, RegexBuilder};

use crate::dialect::Recipe;
use crate::interpreter::{Answer, Failure, FailureKind, plain};
use crate::scan::WRITTEN_STACK;

/// A prompt is looked for in this many bytes at the end of the output.
const PROMPT_ROOM: usize = 1024;

/// A recipe's regular expressions.
pub struct RecipePatterns {
    /// The prompt, at the very end of a text.
    prompt: Option<Regex>,
    /// The continuation prompt, likewise.
    continuation: Option<Regex>,
    /// Any number of either at the start of a line.
    leading_prompts: Option<Regex>,
    error: Option<Regex>,
    unknown_word: Option<Regex>,
    ignore: Option<Regex>,
}

/// What a REPL that is driven by its prompts waits for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Awaits {
    Code,
    RestOfCode,
}

impl RecipePatterns {
    pub fn new(recipe: &Recipe) -> Result<Self, regex_lite::Error> {
        let compile = |pattern: Option<String>| {
            let build = |pattern: String| RegexBuilder::new(&pattern).multi_line(true).build();
            pattern.map(build).transpose()
        };
        let at_end = |it: &Option<String>| compile(it.as_ref().map(|it| format!(r"(?:{it}) *\z")));
        let prompts = recipe.prompt.iter().chain(&recipe.continuation);
        let prompts: Vec<_> = prompts.map(|it| format!("(?:{it}) ?")).collect();
        let leading = (!prompts.is_empty()).then(|| format!("^(?:{})+", prompts.join("|")));
        Ok(Self {
            prompt: at_end(&recipe.prompt)?,
            continuation: at_end(&recipe.continuation)?,
            leading_prompts: compile(leading)?,
            error: compile(recipe.error.clone())?,
            unknown_word: compile(recipe.unknown_word.clone())?,
            ignore: compile(recipe.ignore.clone())?,
        })
    }

    /// What the prompt at the end of `output` asks for, if there is one. Where the REPL echoes, a
    /// prompt counts only after the echo, since line editors draw theirs again as they read.
    pub fn awaits(&self, output: &[u8], after_a_line: bool) -> Option<Awaits> {
        if after_a_line && !output.contains(&b'\n') {
            return None;
        }
        let end = String::from_utf8_lossy(&output[output.len().saturating_sub(PROMPT_ROOM)..]);
        self.ending_prompt(&plain(&end)).map(|(_, awaits)| awaits)
    }

    fn ending_prompt(&self, text: &str) -> Option<(usize, Awaits)> {
        let line = text.rfind('\n').map_or(0, |at| at + 1);
        let start = |regex: &Option<Regex>| Some(regex.as_ref()?.find_at(text, line)?.start());
        // `...>` ends in `>`, so the longer match decides.
        let code = start(&self.prompt).map(|at| (at, Awaits::Code));
        let rest = start(&self.continuation).map(|at| (at, Awaits::RestOfCode));
        code.into_iter().chain(rest).min_by_key(|(at, _)| *at)
    }

    /// `text` without the prompt that it ends in.
    pub fn before_prompt<'a>(&self, text: &'a str) -> &'a str {
        self.ending_prompt(text).map_or(text, |(at, _)| &text[..at])
    }

    /// `text` without the prompts that its lines begin with.
    pub fn without_prompts(&self, text: String) -> String {
        match &self.leading_prompts {
            Some(prompts) => prompts.replace_all(&text, "").into_owned(),
            None => text,
        }
    }

    /// Takes out of an answer what the recipe ignores, and sets apart what it calls an error.
    pub fn sort_out(&self, answer: &mut Answer) {
        if let Some(ignore) = &self.ignore {
            answer.output = ignore.replace_all(&answer.output, "").into_owned();
        }
        let error = self.error.as_ref().filter(|_| answer.error.is_none());
        if let Some(found) = error.and_then(|error| error.find(&answer.output)) {
            let message = answer.output.split_off(found.start());
            answer.error = Some(Failure::new(FailureKind::Language, message.trim_end()));
        }
        if let (Some(error), Some(unknown)) = (&mut answer.error, &self.unknown_word)
            && error.is_language_error()
            && unknown.is_match(&error.message)
        {
            error.kind = FailureKind::UnknownWord;
        }
    }
}

/// Finds the line that holds a marker in output that keeps growing, looking at each byte once.
pub struct MarkerSearch<'a> {
    marker: &'a str,
    /// The code that prints the marker. A line that holds this is only its echo.
    echo: Option<&'a str>,
    line: usize,
    searched: usize,
}

impl<'a> MarkerSearch<'a> {
    pub fn new(marker: &'a str, echo: Option<&'a str>) -> Self {
        Self {
            marker,
            echo,
            line: 0,
            searched: 0,
        }
    }

    /// Where the marker starts, and where its line ends.
    pub fn find(&mut self, output: &[u8]) -> Option<(usize, usize)> {
        while let Some(length) = output[self.searched..].iter().position(|&it| it == b'\n') {
            let (start, end) = (self.line, self.searched + length);
            (self.line, self.searched) = (end + 1, end + 1);
            let line = &output[start..end];
            let echoed = self
                .echo
                .and_then(|echo| Some(position(line, echo)? + echo.len()));
            let from = echoed.unwrap_or(0);
            if let Some(at) = position(&line[from..], self.marker) {
                return Some((start + from + at, end));
            }
        }
        self.searched = output.len();
        None
    }
}

fn position(bytes: &[u8], text: &str) -> Option<usize> {
    (bytes.windows(text.len().max(1))).position(|window| window == text.as_bytes())
}

/// Completes `answer` from what a [`Driver`](crate::dialect::Driver) wrote after its marker.
pub fn read_status(ending: &str, answer: &mut Answer) {
    let ending = ending.trim_start();
    let (status, text) = ending.split_once(' ').unwrap_or((ending, ""));
    let pieces: Vec<_> = text
        .split(r"\\")
        .map(|it| it.replace(r"\n", "\n"))
        .collect();
    let text = pieces.join("\\");
    match status {
        "ok" => answer.value = Some(text).filter(|text| !text.is_empty()),
        "error" if text.is_empty() => {
            let message = std::mem::take(&mut answer.diagnostics);
            answer.error = Some(Failure::new(FailureKind::Language, message.trim()));
        }
        "error" => answer.error = Some(Failure::new(FailureKind::Language, text)),
        "exit" => answer.exited_with(text.parse().unwrap_or(1)),
        _ => {
            let message = format!("the interpreter {text}");
            answer.error = Some(Failure::new(FailureKind::Crash, message));
        }
    }
}

/// `text` without the first copy of each line of `sent` that starts a line.
pub fn without_echo(text: &str, sent: &str) -> String {
    let mut echoes = sent
        .lines()
        .map(str::trim)
        .filter(|it| !it.is_empty())
        .peekable();
    let mut kept = String::new();
    for line in text.split_inclusive('\n') {
        let rest = echoes
            .peek()
            .and_then(|echo| line.trim_start().strip_prefix(echo));
        match rest {
            // Some REPLs answer on the line of the echo.
            Some(rest) if rest.trim().is_empty() => drop(echoes.next()),
            Some(rest) => {
                echoes.next();
                kept.push_str(rest.strip_prefix(' ').unwrap_or(rest));
            }
            None => kept.push_str(line),
        }
    }
    kept
}

/// The values in a printed stack such as `<2> 1 2`, `[1, [2 3]]` or one to a line.
pub fn stack_items(printed: &str) -> Vec<String> {
    // dc breaks a long number with a backslash.
    let joined = printed.replace("\\\n", "");
    let depth = joined
        .trim()
        .strip_prefix('<')
        .and_then(|it| it.split_once('>'));
    if let Some((_, rest)) = depth.filter(|(count, _)| count.parse::<usize>().is_ok()) {
        return split_items(rest);
    }
    let items = split_items(&joined);
    match &items[..] {
        [whole] if whole.starts_with('[') && whole.ends_with(']') => {
            split_items(&whole[1..whole.len() - 1])
        }
        _ => items,
    }
}

fn split_items(text: &str) -> Vec<String> {
    let mut items = Vec::new();
    let mut start = 0;
    for (at, character) in WRITTEN_STACK.outermost(text).chain([(text.len(), ' ')]) {
        if character.is_whitespace() || character == ',' {
            items.extend((start < at).then(|| text[start..at].to_owned()));
            start = at + character.len_utf8();
        }
    }
    items
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_marker_counts_once_its_line_is_whole_and_is_no_echo() {
        let mut search = MarkerSearch::new("77", Some("say 77"));
        assert_eq!(search.find(b"a\n> say 77\nb7"), None);
        assert_eq!(search.find(b"a\n> say 77\nb77 ok"), None);
        assert_eq!(search.find(b"a\n> say 77\nb77 ok\n"), Some((12, 17)));
    }

    #[test]
    fn an_echo_is_taken_out_once() {
        assert_eq!(without_echo("1\n1\n", "1"), "1\n");
        assert_eq!(without_echo("2 . 2  ok\n", "2 ."), "2  ok\n");
    }

    #[test]
    fn a_stack_is_read_in_the_usual_forms() {
        assert_eq!(stack_items("<2> 1 -2 "), ["1", "-2"]);
        assert_eq!(
            stack_items("[1, [2, 3], \"a b\"]\n"),
            ["1", "[2, 3]", "\"a b\""]
        );
        assert_eq!(stack_items("12\\\n34\n5\n"), ["1234", "5"]);
        assert!(stack_items("[]").is_empty());
    }
}
