//! The Test Anything Protocol, version 13. A known failure is a TODO test.

use std::io::{self, Write};

use super::text::{inert, one_line};
use super::{Results, title};
use crate::check::Status;

pub fn write(out: &mut dyn Write, results: Results) -> io::Result<()> {
    writeln!(out, "TAP version 13\n1..{}", results.iter().count())?;
    for (number, (spec, outcome)) in (1..).zip(results.iter()) {
        let place = format!("{}:{}", spec.path.display(), outcome.line);
        let name = escaped(&format!("{place}: {}", title(spec, outcome)));
        let reason = outcome.reason.as_deref().unwrap_or_default();
        match outcome.status {
            Status::Pass | Status::Warn => writeln!(out, "ok {number} - {name}")?,
            Status::Fail => writeln!(out, "not ok {number} - {name}")?,
            Status::Skip => writeln!(out, "ok {number} - {name} # SKIP {}", escaped(reason))?,
            Status::Known => writeln!(out, "not ok {number} - {name} # TODO known failure")?,
        }
        if matches!(outcome.status, Status::Pass | Status::Skip) {
            continue;
        }
        writeln!(out, "  ---")?;
        for (key, text) in [
            ("message", Some(reason)),
            ("severity", Some(outcome.status.name())),
            ("at", Some(&*place)),
            ("code", Some(&*outcome.code)),
            ("expected", Some(&*outcome.expected)),
            ("actual", outcome.actual.as_deref()),
        ] {
            // A JSON string is a YAML string that stays on one line.
            if let Some(text) = text {
                writeln!(out, "  {key}: {}", serde_json::Value::from(inert(text)))?;
            }
        }
        writeln!(out, "  ...")?;
    }
    Ok(())
}

/// Text for a test's line, where a bare `#` would start a directive.
fn escaped(text: &str) -> String {
    one_line(text, 400)
        .replace('\\', "\\\\")
        .replace('#', "\\#")
}
