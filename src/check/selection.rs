//! Which of a run's checks are wanted, and how they are spread over threads and machines.

use std::str::FromStr;
use std::time::Duration;

use super::{Job, Kind};
use crate::spec::Spec;

#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// Empty for all.
    pub kinds: Vec<Kind>,
    pub filter: Option<String>,
    pub shard: Option<Shard>,
    /// The number of threads; `None` for one per core.
    pub threads: Option<usize>,
    /// Start nothing more after the first failure.
    pub fail_fast: bool,
    /// How long claims are tried on further inputs, in all.
    pub search_time: Option<Duration>,
}

impl Selection {
    pub fn only(kinds: &[Kind]) -> Self {
        Self {
            kinds: kinds.to_vec(),
            ..Self::default()
        }
    }

    pub fn wants(&self, kind: Kind) -> bool {
        self.kinds.is_empty() || self.kinds.contains(&kind)
    }
}

/// Part `index` of `count`, counting from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    pub(super) fn holds(self, position: usize) -> bool {
        position % self.count == self.index - 1
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers = text.split_once('/');
        match numbers.map(|(index, count)| (index.parse(), count.parse())) {
            Some((Ok(index), Ok(count))) if (1..=count).contains(&index) => {
                Ok(Self { index, count })
            }
            _ => Err("expected I/N with I from 1 to N, such as 2/4".into()),
        }
    }
}

/// What `--filter` selects. Names of one character are common and would match too much as
/// substrings, so the strictest kind of match that finds anything is used.
#[derive(Clone, Copy)]
pub(super) enum Filter<'a> {
    Everything,
    Name(&'a str),
    PartOfName(&'a str),
    PartOfCodeOrPath(&'a str),
}

impl<'a> Filter<'a> {
    pub fn new(text: Option<&'a str>, jobs: &[Job]) -> Self {
        let Some(text) = text else {
            return Self::Everything;
        };
        if names(jobs).any(|name| name == text) {
            Self::Name(text)
        } else if names(jobs).any(|name| name.contains(text)) {
            Self::PartOfName(text)
        } else {
            Self::PartOfCodeOrPath(text)
        }
    }

    /// Whether something with this entry, heading and code is selected.
    pub fn admits(
        self,
        spec: &Spec,
        entry: Option<usize>,
        heading: Option<usize>,
        code: &str,
    ) -> bool {
        let entry = entry.map(|index| &spec.entries[index]);
        let headings = [heading, entry.and_then(|entry| entry.section)];
        let headings = headings.into_iter().flatten();
        let mut names = (entry.into_iter().flat_map(|entry| &entry.names))
            .chain(headings.map(|index| &spec.headings[index].text));
        match self {
            Self::Everything => true,
            Self::Name(text) => names.any(|name| name == text),
            Self::PartOfName(text) => names.any(|name| name.contains(text)),
            Self::PartOfCodeOrPath(text) => {
                code.contains(text) || spec.path.to_string_lossy().contains(text)
            }
        }
    }
}

/// The names of all entries and sections.
pub(super) fn names(jobs: &[Job]) -> impl Iterator<Item = &str> {
    jobs.iter().flat_map(|job| {
        let entries = job.spec.entries.iter().flat_map(|entry| &entry.names);
        let headings = job.spec.headings.iter().map(|heading| &heading.text);
        entries.chain(headings).map(String::as_str)
    })
}
