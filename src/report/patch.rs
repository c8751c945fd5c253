//! The difference between two states of a document, as a unified diff.

use std::io::{self, Write};
use std::time::Duration;

use similar::{ChangeTag, TextDiff};

use super::text::{Palette, inert, one_line};
use crate::spec::{Edit, Spec};

/// Lines shown on each side of a change.
const CONTEXT: usize = 3;
/// After this long the search for the smallest diff settles for a larger one.
const PATIENCE: Duration = Duration::from_secs(1);

/// The whole of a file's diff.
pub fn write(out: &mut dyn Write, before: &Spec, after: &Spec, palette: Palette) -> io::Result<()> {
    let path = one_line(&before.path.to_string_lossy(), usize::MAX);
    writeln!(out, "{}", palette.bold(&format!("--- {path}\n+++ {path}")))?;
    write_hunks(out, &before.source.text, &after.source.text, 0, palette)
}

/// The diff of a few edits, with the lines around them.
pub fn write_edits(
    out: &mut dyn Write,
    spec: &Spec,
    edits: &[Edit],
    palette: Palette,
) -> io::Result<()> {
    let text = &spec.source.text;
    let start = edits.iter().map(|it| it.range.start).min().unwrap_or(0);
    let end = edits.iter().map(|it| it.range.end).max().unwrap_or(0);
    let mut above = text[..start].rmatch_indices('\n').map(|(at, _)| at + 1);
    let mut below = text[end..].match_indices('\n').map(|(at, _)| end + at + 1);
    let start = above.nth(CONTEXT).unwrap_or(0);
    let end = below.nth(CONTEXT).unwrap_or(text.len());

    let edited = spec.edited(edits);
    let after = &edited[start..edited.len() - (text.len() - end)];
    let lines_above = text[..start].matches('\n').count();
    write_hunks(out, &text[start..end], after, lines_above, palette)
}

fn write_hunks(
    out: &mut dyn Write,
    before: &str,
    after: &str,
    lines_above: usize,
    palette: Palette,
) -> io::Result<()> {
    let mut config = TextDiff::configure();
    let diff = config.timeout(PATIENCE).diff_lines(before, after);
    for hunk in diff.grouped_ops(CONTEXT) {
        let (Some(first), Some(last)) = (hunk.first(), hunk.last()) else {
            continue;
        };
        let span = |start: usize, end: usize| {
            let line = lines_above + start + usize::from(end > start);
            format!("{line},{}", end - start)
        };
        let old = span(first.old_range().start, last.old_range().end);
        let new = span(first.new_range().start, last.new_range().end);
        writeln!(out, "{}", palette.dim(&format!("@@ -{old} +{new} @@")))?;
        for change in hunk
            .iter()
            .flat_map(|operation| diff.iter_changes(operation))
        {
            let line = inert(change.value().trim_end_matches(['\r', '\n']));
            match change.tag() {
                ChangeTag::Delete => writeln!(out, "{}", palette.red(&format!("-{line}"))),
                ChangeTag::Insert => writeln!(out, "{}", palette.green(&format!("+{line}"))),
                ChangeTag::Equal => writeln!(out, " {line}"),
            }?;
            if change.missing_newline() {
                writeln!(out, "\\ No newline at end of file")?;
            }
        }
    }
    Ok(())
}
