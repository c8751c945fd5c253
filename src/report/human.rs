//! The report that a person reads, in a terminal or in a failing test.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;
use std::time::Duration;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use similar::{ChangeTag, TextDiff};

use super::text::{Palette, counted, excerpt, inert, one_line};
use super::{Reach, Results, title};
use crate::check::baseline::NOW_PASSES;
use crate::check::{Kind, Outcome, Status};
use crate::spec::Spec;

/// Characters shown of one line of code or result.
const WIDTH: usize = 160;
const SNIPPET_LINES: usize = 12;
const DIFF_LINES: usize = 40;
/// Places named for each reason to skip.
const SKIP_PLACES: usize = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Verbosity {
    /// Failures only, a line each.
    Quiet,
    #[default]
    Normal,
    /// Also a line for everything else.
    Verbose,
}

pub fn write(
    out: &mut dyn Write,
    results: Results,
    verbosity: Verbosity,
    palette: Palette,
) -> io::Result<()> {
    for (spec, outcome) in results.iter() {
        let notable = matches!(outcome.status, Status::Fail | Status::Warn)
            || outcome.reason.as_deref() == Some(NOW_PASSES);
        match verbosity {
            Verbosity::Quiet if outcome.status != Status::Fail => {}
            Verbosity::Quiet => writeln!(out, "{}", brief(spec, outcome, palette))?,
            _ if notable => writeln!(out, "{}\n", finding(spec, outcome, palette))?,
            Verbosity::Verbose => writeln!(out, "{}", brief(spec, outcome, palette))?,
            Verbosity::Normal => {}
        }
    }
    if verbosity == Verbosity::Quiet {
        return Ok(());
    }
    write_skips(out, results, palette)?;
    writeln!(out, "{}", summary(results, palette))
}

/// One outcome in full: its place, the document's text there, and expected against actual.
pub fn finding(spec: &Spec, outcome: &Outcome, palette: Palette) -> String {
    let level = match outcome.status {
        Status::Fail => Level::ERROR,
        Status::Warn => Level::WARNING,
        _ => Level::NOTE,
    };
    let reason = outcome.reason.as_deref().unwrap_or("it holds");
    let headline = reason.lines().next().unwrap_or_default();
    let heading = format!(
        "{}: {}",
        title(spec, outcome),
        one_line(headline, 2 * WIDTH)
    );
    let (source, marked) = quote(&spec.source.text, &outcome.range);
    let path = one_line(&spec.path.to_string_lossy(), usize::MAX);
    let snippet = Snippet::source(&source)
        .line_start(outcome.line)
        .path(&path)
        .fold(false)
        .annotation(AnnotationKind::Primary.span(marked));
    let renderer = if palette.enabled {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    let report = [level.primary_title(heading).element(snippet)];
    let mut text = renderer.term_width(WIDTH + 20).render(&report);

    if let Some(actual) = outcome
        .actual
        .as_ref()
        .filter(|_| outcome.status != Status::Pass)
    {
        text.push('\n');
        text.push_str(&diff(&outcome.expected, actual, palette));
    }
    for note in &outcome.notes {
        let note = excerpt(note, SNIPPET_LINES, 4 * WIDTH).replace('\n', "\n        | ");
        text.push_str(&format!("\n  {} {note}", palette.bold("note:")));
    }
    text
}

/// The lines around `range`, made short and safe, and where `range` lies in them.
fn quote(text: &str, range: &Range<usize>) -> (String, Range<usize>) {
    let is_break = |character| matches!(character, '\n' | '\r');
    let start = text.floor_char_boundary(range.start);
    let end = text.floor_char_boundary(range.end).max(start);
    // Look only a short way to each side, since a whole table may be on one line.
    let before = &text[text.floor_char_boundary(start.saturating_sub(WIDTH / 2))..start];
    let before = before.rsplit(is_break).next().unwrap_or_default();
    let inside = text[start..end].trim_end();
    let after = &text[start + inside.len()..];
    let after = &after[..after.floor_char_boundary(WIDTH / 2)];
    let after = after.split(is_break).next().unwrap_or_default();

    let inside = inside.replace("\r\n", "\n").replace('\r', "\n");
    let (before, inside) = (inert(before), excerpt(&inside, SNIPPET_LINES, WIDTH));
    let marked = before.len()..before.len() + inside.len();
    (format!("{before}{inside}{}", inert(after)), marked)
}

/// Expected against actual: side by side if both are a line, and else as a diff.
pub fn diff(expected: &str, actual: &str, palette: Palette) -> String {
    let is_line = |text: &str| !text.trim_end_matches('\n').contains('\n');
    if is_line(expected) && is_line(actual) {
        let (expected, actual) = from_first_difference(expected, actual);
        let shown = |text: &str| match text {
            "" => "(nothing)".to_owned(),
            _ => one_line(text, WIDTH),
        };
        let expected = palette.red(&format!("- expected: {}", shown(&expected)));
        let actual = palette.green(&format!("+ actual:   {}", shown(&actual)));
        return format!("  {expected}\n  {actual}");
    }
    let (expected, actual) = (expected.lines(), actual.lines());
    let (expected, actual): (Vec<_>, Vec<_>) = (expected.collect(), actual.collect());
    let mut config = TextDiff::configure();
    let diff = config
        .timeout(Duration::from_millis(200))
        .diff_slices(&expected, &actual);
    let mut lines = vec![format!(
        "{} {}",
        palette.red("- expected"),
        palette.green("+ actual")
    )];
    for (index, hunk) in diff.grouped_ops(3).iter().enumerate() {
        lines.extend((index > 0).then(|| palette.dim("…")));
        let changes = hunk
            .iter()
            .flat_map(|operation| diff.iter_changes(operation));
        lines.extend(changes.take(DIFF_LINES + 1).map(|change| {
            let line = one_line(change.value(), WIDTH);
            match change.tag() {
                ChangeTag::Delete => palette.red(&format!("- {line}")),
                ChangeTag::Insert => palette.green(&format!("+ {line}")),
                ChangeTag::Equal => format!("| {line}"),
            }
        }));
        if lines.len() > DIFF_LINES {
            lines.truncate(DIFF_LINES);
            lines.push(palette.dim("… and more"));
            break;
        }
    }
    format!("  {}", lines.join("\n  "))
}

/// Drops a long common start, so that shortening the two cannot hide where they part.
fn from_first_difference(a: &str, b: &str) -> (String, String) {
    let same = a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count();
    if same < WIDTH / 2 || a.len().max(b.len()) <= WIDTH {
        return (a.to_owned(), b.to_owned());
    }
    let from = a.floor_char_boundary(same - WIDTH / 4);
    (format!("…{}", &a[from..]), format!("…{}", &b[from..]))
}

fn place(spec: &Spec, outcome: &Outcome) -> String {
    let path = one_line(&spec.path.to_string_lossy(), usize::MAX);
    format!("{path}:{}", outcome.line)
}

fn brief(spec: &Spec, outcome: &Outcome, palette: Palette) -> String {
    let status = format!("{:5}", outcome.status);
    let status = match outcome.status {
        Status::Pass => palette.green(&status),
        Status::Fail => palette.red(&status),
        _ => palette.yellow(&status),
    };
    let detail = one_line(outcome.reason.as_ref().unwrap_or(&outcome.code), WIDTH);
    let (place, title) = (place(spec, outcome), title(spec, outcome));
    let inputs = outcome.inputs.filter(|_| outcome.status == Status::Pass);
    let inputs = inputs.map(|it| palette.dim(&format!(" ({})", counted(it, "input"))));
    format!(
        "{status} {place}: {title}: {detail}{}",
        inputs.unwrap_or_default()
    )
}

fn write_skips(out: &mut dyn Write, results: Results, palette: Palette) -> io::Result<()> {
    let mut by_reason: BTreeMap<&str, (usize, Vec<String>)> = BTreeMap::new();
    for (spec, outcome) in results.iter().filter(|(_, it)| it.status == Status::Skip) {
        let reason = outcome.reason.as_deref().unwrap_or_default();
        let (count, places) = by_reason.entry(reason).or_default();
        *count += 1;
        places.extend((*count <= SKIP_PLACES).then(|| place(spec, outcome)));
    }
    for (reason, (count, places)) in by_reason {
        let more = if count > SKIP_PLACES { ", …" } else { "" };
        let places = palette.dim(&format!("({}{more})", places.join(", ")));
        let label = palette.yellow(&format!("skipped {count}:"));
        writeln!(out, "{label} {} {places}", one_line(reason, 2 * WIDTH))?;
    }
    Ok(())
}

pub fn summary(results: Results, palette: Palette) -> String {
    let kinds: Vec<String> = (Kind::ALL.iter().filter(|&&kind| kind != Kind::Lint))
        .map(|&kind| {
            (
                results.iter().filter(|(_, it)| it.kind == kind).count(),
                kind,
            )
        })
        .filter(|(count, _)| *count > 0)
        .map(|(count, kind)| match kind {
            Kind::Raises => counted(count, "special case"),
            _ => counted(count, kind.name()),
        })
        .collect();
    let kinds = if kinds.is_empty() {
        "lints".to_owned()
    } else {
        kinds.join(", ")
    };
    let files = counted(results.jobs.len(), "file");

    let failed = results.count(Status::Fail);
    let mut tally = format!("{} passed, {failed} failed", results.count(Status::Pass));
    for (status, label) in [
        (Status::Skip, "skipped"),
        (Status::Known, "known"),
        (Status::Warn, "warned"),
    ] {
        match results.count(status) {
            0 => {}
            count => tally.push_str(&format!(", {count} {label}")),
        }
    }
    let tally = if failed > 0 {
        palette.red(&tally)
    } else {
        palette.green(&tally)
    };
    format!(
        "{}checked {kinds} in {files}\n{tally}",
        reach(results, palette)
    )
}

/// The lines that say how many entries and claims there are, if there are any.
fn reach(results: Results, palette: Palette) -> String {
    let reach = Reach::of(results);
    let mut lines = String::new();
    let mut unread = results
        .by_file()
        .flat_map(|(spec, _)| spec.unread_signatures().map(move |it| (spec, it.line)));
    if let Some((spec, line)) = unread.next() {
        let path = one_line(&spec.path.to_string_lossy(), usize::MAX);
        let (label, more) = match reach.signatures_not_read {
            1 => ("1 line that looks like a signature".to_owned(), ""),
            count => (format!("{count} lines that look like signatures"), ", …"),
        };
        let place = palette.dim(&format!(
            "({path}:{line}{more}); `stackspec list --explain` says why"
        ));
        lines += &format!("{} {label} {place}\n", palette.yellow("not read:"));
    }
    if reach.entries > 0 {
        let (entries, claims) = (
            counted(reach.entries, "entry"),
            counted(reach.claims_read, "claim"),
        );
        lines += &match reach.claims_read {
            0 => format!("read {entries} and no claims\n"),
            _ => format!(
                "read {entries} and {claims}; tested {}\n",
                reach.claims_tested
            ),
        };
    }
    lines
}
