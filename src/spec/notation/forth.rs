//! Transcripts of Forth, which answers on the line that was typed and ends with `ok`.
//!
//! ```text
//! 2 3 + . 5 ok
//! ```

use super::super::markdown::{CodeLine, joined};
use super::super::text::is_among;
use super::super::{Expected, Notation};
use super::{BlockInContext, Found, ResultPlace};

/// How authors show where the return key was pressed.
const RETURN_KEYS: [&str; 7] = [
    "<enter>", "<Enter>", "<ENTER>", "<cr>", "<return>", "↵", "⏎",
];

/// Words after which Forth has printed something.
const PRINTING_WORDS: &str = ". .s u. d. f. ? emit type .r";

pub fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    let lines = context.block.content();
    let is_forth = match context.block.language.as_str() {
        "" | "text" => lines
            .iter()
            .filter(|&&line| before_ok(line).is_some())
            .any(|line| {
                printing_word_end(line.text).is_some()
                    || RETURN_KEYS.iter().any(|key| line.text.contains(key))
            }),
        language => is_among(language, "forth gforth fs 4th"),
    };
    if !is_forth {
        return Vec::new();
    }
    let mut found: Vec<Found> = Vec::new();
    for exchange in lines.split_inclusive(|&line| before_ok(line).is_some()) {
        let exchange = &exchange[exchange.iter().take_while(|line| line.is_blank()).count()..];
        found.extend(example(exchange).map(|example| Found {
            continues: !found.is_empty(),
            ..example
        }));
    }
    found
}

fn before_ok(line: CodeLine<'_>) -> Option<CodeLine<'_>> {
    let rest = line.text.trim_end().strip_suffix("ok")?;
    (rest.is_empty() || rest.ends_with(' ')).then(|| line.before(rest.trim_end().len()))
}

/// The end of the last word in `line` that prints.
fn printing_word_end(line: &str) -> Option<usize> {
    let mut end = 0;
    let ends = line.split_inclusive(' ').filter_map(|word| {
        end += word.len();
        is_among(word.trim_end(), PRINTING_WORDS).then(|| line[..end].trim_end().len())
    });
    ends.last()
}

/// The example in some lines of which the last ends in `ok`.
fn example(lines: &[CodeLine<'_>]) -> Option<Found> {
    let (&last, typed) = lines.split_last()?;
    let last = before_ok(last)?;
    let key = RETURN_KEYS
        .iter()
        .find_map(|key| last.text.find(key).map(|at| (at, at + key.len())));
    let is_definition = last.text.ends_with(';');
    let (code_end, result_start) = match (key, printing_word_end(last.text)) {
        (Some(key), _) => key,
        (None, Some(end)) if !is_definition => (end, end),
        _ if is_definition || typed.is_empty() => (last.text.len(), last.text.len()),
        // The answer is on a line of its own.
        _ => (0, 0),
    };
    let code = typed
        .iter()
        .map(|line| line.before(line.text.trim_end().trim_end_matches(" compiled").len()));
    let code = joined(code.chain([last.before(code_end)]))
        .trim_end()
        .to_owned();
    let result = last.after(result_start).trimmed();
    (!code.is_empty()).then(|| Found {
        range: lines[0].start..result.end(),
        result_range: result.range(),
        code,
        expected: Expected::from_text(result.text.to_owned()),
        notation: Notation::Session,
        place: ResultPlace::Marked {
            margin: last.start,
            repeat: 0..0,
        },
        ..Found::default()
    })
}
