//! Coverage as one self-contained page: a map of all builtins, and behind each cell its examples.

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};

use askama::Template;

use super::{finding, proposals, shares};
use crate::coverage::{Language, Location, Row, State};
use crate::report::text::{counted, one_line};

/// Characters shown of a name, a piece of code or a result.
const WIDTH: usize = 300;

#[derive(Template)]
#[template(path = "coverage.html", config = "src/report/pages/askama.toml")]
struct CoveragePage<'a> {
    languages: &'a [Language],
    /// How many rows are in each state.
    states: BTreeMap<State, usize>,
}

pub fn write(out: &mut dyn Write, languages: &[Language]) -> io::Result<()> {
    let mut states = BTreeMap::new();
    for row in languages.iter().flat_map(|language| &language.rows) {
        *states.entry(row.state()).or_default() += 1;
    }
    CoveragePage { languages, states }.write_into(out)
}

/// The rows of each section, with their indexes.
fn groups(language: &Language) -> Vec<Vec<(usize, &Row)>> {
    let rows: Vec<_> = language.rows.iter().enumerate().collect();
    let groups = rows.chunk_by(|(_, a), (_, b)| a.section == b.section);
    groups.map(<[_]>::to_vec).collect()
}

/// The names that have several rows, whose cells need their types to be told apart.
fn overloaded(language: &Language) -> HashSet<&str> {
    let mut seen = HashSet::new();
    let names = language.rows.iter().map(|row| row.name.as_str());
    names.filter(|name| !seen.insert(*name)).collect()
}

fn short(text: &str) -> String {
    one_line(text, WIDTH)
}

fn located(place: &Location) -> String {
    short(&place.to_string())
}
