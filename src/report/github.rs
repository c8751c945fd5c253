//! GitHub Actions workflow commands: an annotation on the document's line for each finding.

use std::io::{self, Write};

use super::text::{Palette, excerpt, inert};
use super::{Results, human, title};
use crate::check::Status;
use crate::check::baseline::NOW_PASSES;

pub fn write(out: &mut dyn Write, results: Results) -> io::Result<()> {
    for (spec, outcome) in results.iter() {
        let reason = outcome.reason.as_deref().unwrap_or_default();
        let level = match outcome.status {
            Status::Fail => "error",
            Status::Warn => "warning",
            _ if reason == NOW_PASSES => "notice",
            _ => continue,
        };
        let mut message = vec![excerpt(reason, 4, 400)];
        if let Some(actual) = outcome.actual.as_ref().filter(|_| level != "notice") {
            message.push(human::diff(&outcome.expected, actual, Palette::default()));
        }
        message.extend(outcome.notes.iter().map(|note| excerpt(note, 12, 400)));
        let path = spec.path.strip_prefix(".").unwrap_or(&spec.path);
        writeln!(
            out,
            "::{level} file={},line={},title={}::{}",
            property(&path.to_string_lossy()),
            outcome.line,
            property(&title(spec, outcome)),
            data(&message.join("\n")),
        )?;
    }
    writeln!(out, "{}", human::summary(results, Palette::default()))
}

/// A command is one line, so with line breaks encoded no text can start another.
fn data(text: &str) -> String {
    inert(text).replace('%', "%25").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
