//! Transcripts of a REPL that answers on the line that was typed, and ends it with a word.
//!
//! ```text
//! 2 3 + . 5 ok
//! ```

use super::{BlockInContext, Found, Notation, ResultPlace};
use crate::dialect::{Acknowledgement, Dialect};
use crate::spec::markdown::{CodeLine, joined};
use crate::spec::rule::{Action, Rule, Strength};
use crate::spec::{Comparison, Expected};
use crate::words::is_among;

pub const NOTATION: Notation = Notation {
    read,
    rules: &[&ANSWER_BEFORE_OK],
};

static ANSWER_BEFORE_OK: Rule = Rule {
    name: "answer-before-ok",
    action: Action::Example(Strength::Stated),
    description: "The line ends in `ok`, as Forth answers, and the result follows the return \
        key or the last word that prints.",
    remedy: "",
    takes: "```forth\n2 3 + . 5 ok\n```",
    refuses: "```\ntest parse ... ok\n```",
};

/// How authors show where the return key was pressed.
const RETURN_KEYS: [&str; 7] = [
    "<enter>", "<Enter>", "<ENTER>", "<cr>", "<return>", "↵", "⏎",
];

fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    let lines = context.block.content();
    let is_unlabelled = matches!(context.block.language.as_str(), "" | "text");
    let is_transcript = |repl: &AcknowledgingRepl| {
        let mut taken = lines
            .iter()
            .filter(|&&line| repl.before_done(line).is_some());
        taken.any(|line| {
            repl.printing_word_end(line.text).is_some()
                || RETURN_KEYS.iter().any(|key| line.text.contains(key))
        })
    };
    let repl = match is_unlabelled {
        true => context
            .dialects()
            .iter()
            .filter_map(AcknowledgingRepl::of)
            .find(is_transcript),
        false => context.dialect().and_then(AcknowledgingRepl::of),
    };
    let Some(repl) = repl else {
        return Vec::new();
    };
    let mut found: Vec<Found> = Vec::new();
    for exchange in lines.split_inclusive(|&line| repl.before_done(line).is_some()) {
        let exchange = &exchange[exchange.iter().take_while(|line| line.is_blank()).count()..];
        found.extend(repl.example(exchange).map(|example| Found {
            continues: !found.is_empty(),
            ..example
        }));
    }
    found
}

struct AcknowledgingRepl {
    words: Acknowledgement,
    printers: &'static str,
}

impl AcknowledgingRepl {
    fn of(dialect: &Dialect) -> Option<Self> {
        Some(Self {
            words: dialect.prompts.acknowledgement?,
            printers: dialect.code.printers,
        })
    }

    fn before_done<'a>(&self, line: CodeLine<'a>) -> Option<CodeLine<'a>> {
        let rest = line.text.trim_end().strip_suffix(self.words.done)?;
        (rest.is_empty() || rest.ends_with(' ')).then(|| line.before(rest.trim_end().len()))
    }

    /// The end of the last word in `line` that prints.
    fn printing_word_end(&self, line: &str) -> Option<usize> {
        let mut end = 0;
        let ends = line.split_inclusive(' ').filter_map(|word| {
            end += word.len();
            is_among(word.trim_end(), self.printers).then(|| line[..end].trim_end().len())
        });
        ends.last()
    }

    /// The example in some lines of which the last is acknowledged as done.
    fn example(&self, lines: &[CodeLine<'_>]) -> Option<Found> {
        let (&last, typed) = lines.split_last()?;
        let last = self.before_done(last)?;
        let key = RETURN_KEYS
            .iter()
            .find_map(|key| last.text.find(key).map(|at| (at, at + key.len())));
        let is_definition = last.text.ends_with(';');
        let (code_end, result_start) = match (key, self.printing_word_end(last.text)) {
            (Some(key), _) => key,
            (None, Some(end)) if !is_definition => (end, end),
            _ if is_definition || typed.is_empty() => (last.text.len(), last.text.len()),
            // The answer is on a line of its own.
            _ => (0, 0),
        };
        let pending = format!(" {}", self.words.pending);
        let code = typed
            .iter()
            .map(|line| line.before(line.text.trim_end().trim_end_matches(&pending).len()));
        let code = joined(code.chain([last.before(code_end)]))
            .trim_end()
            .to_owned();
        let result = last.after(result_start).trimmed();
        (!code.is_empty()).then(|| Found {
            range: lines[0].start..result.end(),
            result_range: result.range(),
            code,
            expected: Expected::from_text(result.text.to_owned()),

            place: ResultPlace::Marked {
                margin: last.start,
                repeat: 0..0,
            },
            ..Found::by(&ANSWER_BEFORE_OK, Comparison::transcript())
        })
    }
}
