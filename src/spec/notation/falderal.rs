//! Falderal's two styles: a program with `===> result` under it, or `| program` with `= result`.

use super::{BlockInContext, Found, Notation, ResultPlace};
use crate::spec::markdown::{CodeLine, joined};
use crate::spec::rule::{Action, Rule, Strength};
use crate::spec::{Comparison, Expected, Printed};

pub const NOTATION: Notation = Notation {
    read,
    rules: &[&FALDERAL],
};

static FALDERAL: Rule = Rule {
    name: "falderal",
    action: Action::Example(Strength::Stated),
    description: "A test in either style of Falderal: `===>` with `???>` and `<===`, or `|` \
        with `=`, `?` and `+`.",
    remedy: "",
    takes: "```\n| 1 + 1\n= 2\n```",
    refuses: "```haskell\n| 1 + 1\n= 2\n```",
};

struct Markers {
    code: Option<&'static str>,
    input: &'static [&'static str],
    result: &'static [&'static str],
    error: &'static [&'static str],
}

const STYLES: [Markers; 2] = [
    Markers {
        code: Some("|"),
        input: &["+"],
        result: &["=", "===>"],
        error: &["?", "???>"],
    },
    Markers {
        code: None,
        input: &["<===", "<=="],
        result: &["===>"],
        error: &["???>", "??>"],
    },
];

fn read(context: &BlockInContext<'_>) -> Vec<Found> {
    // Build tools print `===>` too.
    let is_other_language = context
        .block
        .content()
        .first()
        .is_some_and(|line| line.text.starts_with(">>>"))
        || context.syntax().is_none_or(|syntax| syntax.is_known())
        || context.dialect().is_some_and(|it| it.is_shell);
    if is_other_language {
        return Vec::new();
    }
    let tests = context.block.lines.split(|line| line.is_blank());
    tests
        .filter_map(|test| STYLES.iter().find_map(|style| read_test(test, style)))
        .collect()
}

fn read_test(lines: &[CodeLine<'_>], style: &Markers) -> Option<Found> {
    let raises = after_any(*lines.last()?, style.error).is_some();
    let markers = if raises { style.error } else { style.result };
    let (rest, results) = split_off_marked(lines, markers);
    let (code, inputs) = split_off_marked(rest, style.input);
    let (first, first_result) = (code.first()?, results.first()?);
    // Several tests in a row, with no blank line between them, are plain arrow examples.
    if code.iter().any(|&line| after_any(line, markers).is_some()) {
        return None;
    }
    let code = code.iter().map(|line| {
        style
            .code
            .map_or(Some(*line), |marker| line.after_marker(marker))
    });
    let code: Vec<CodeLine<'_>> = code.collect::<Option<_>>()?;
    let margin = lines[rest.len()].start;
    let end = results.last()?.end();
    Some(Found {
        range: first.start..end,
        result_range: first_result.start..end,
        code: joined(code),
        place: ResultPlace::Marked {
            margin,
            repeat: margin..first_result.start,
        },
        expected: Expected::Result(joined(results)),

        stdin: (!inputs.is_empty()).then(|| joined(inputs)),
        raises,
        ..Found::by(&FALDERAL, Comparison::text(Printed::Below))
    })
}

fn after_any<'a>(line: CodeLine<'a>, markers: &[&str]) -> Option<CodeLine<'a>> {
    markers.iter().find_map(|marker| line.after_marker(marker))
}

/// Splits off the last lines that start with one of `markers`, and removes the marker from them.
fn split_off_marked<'a, 'b>(
    lines: &'a [CodeLine<'b>],
    markers: &[&str],
) -> (&'a [CodeLine<'b>], Vec<CodeLine<'b>>) {
    let mut marked: Vec<_> = lines
        .iter()
        .rev()
        .map_while(|&line| after_any(line, markers))
        .collect();
    marked.reverse();
    (&lines[..lines.len() - marked.len()], marked)
}
