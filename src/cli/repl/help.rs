//! The REPL's `:help NAME`, from the bundled reference.

use std::io::{self, Write};

use crate::check::Job;
use crate::report::list::signatures;
use crate::report::text::{Palette, inert, one_line};
use crate::spec::{Entry, Spec};

const EXAMPLES_SHOWN: usize = 3;
const MATCHES_SHOWN: usize = 15;

pub fn write(out: &mut dyn Write, jobs: &[Job], name: &str, palette: Palette) -> io::Result<()> {
    let entries = || {
        let specs = jobs.iter().map(|job| &job.spec);
        specs.flat_map(|spec| (0..spec.entries.len()).map(move |index| (spec, index)))
    };
    let is_named = |entry: &Entry| entry.names.iter().any(|own| own == name);
    let named: Vec<_> = entries()
        .filter(|(spec, at)| is_named(&spec.entries[*at]))
        .collect();
    if !named.is_empty() {
        return (named.into_iter())
            .try_for_each(|(spec, index)| describe(out, spec, index, palette));
    }

    let word = name.to_lowercase();
    let mentions = |entry: &&Entry| {
        let mut texts = entry.names.iter().chain(&entry.title).chain([&entry.prose]);
        texts.any(|text| text.to_lowercase().contains(&word))
    };
    let all = entries().map(|(spec, index)| &spec.entries[index]);
    let related: Vec<&Entry> = all.filter(mentions).take(MATCHES_SHOWN).collect();
    let ending = if related.is_empty() {
        ""
    } else {
        "; these mention it:"
    };
    writeln!(out, "no builtin is called `{}`{ending}", inert(name))?;
    for entry in related {
        let summary = one_line(entry.prose.lines().next().unwrap_or_default(), 100);
        writeln!(out, "  {}  {summary}", palette.bold(&entry.names[0]))?;
    }
    Ok(())
}

fn describe(out: &mut dyn Write, spec: &Spec, index: usize, palette: Palette) -> io::Result<()> {
    let entry = &spec.entries[index];
    let heading = (entry.title.as_deref().into_iter()).chain(signatures(entry));
    let heading = heading.collect::<Vec<_>>().join("  ");
    writeln!(out, "{}  {heading}", palette.bold(&entry.names.join(", ")))?;
    for line in entry.prose.lines().filter(|line| !line.trim().is_empty()) {
        writeln!(out, "  {line}")?;
    }
    let examples = spec.examples.iter().filter(|it| it.entry == Some(index));
    for example in examples.take(EXAMPLES_SHOWN) {
        let code = example.code.replace('\n', "\n    ... ");
        writeln!(out, "    {} {code}", palette.dim(">>>"))?;
        for line in example.expected.text().lines() {
            writeln!(out, "    {line}")?;
        }
    }
    Ok(())
}
