//! The anchors of a rendered page, and the rewriting of the documents' links to point at them.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;
use std::path::Path;

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag};

use crate::coverage::reference::Reference;

pub struct PageIds {
    /// For each of the reference's entries.
    pub entries: Vec<String>,
    /// By document and index of the heading.
    pub headings: HashMap<(usize, usize), String>,
    /// The new id of each link target, by its file name and old anchor. An empty anchor is the top
    /// of the file.
    moved: HashMap<(String, String), String>,
    taken: HashSet<String>,
}

impl PageIds {
    pub fn of(reference: &Reference) -> Self {
        let mut anchors = Self {
            entries: Vec::new(),
            headings: HashMap::new(),
            moved: HashMap::new(),
            taken: HashSet::new(),
        };
        let mut entry_at_line = HashMap::new();
        for listed in &reference.entries {
            let first = listed
                .overloads
                .first()
                .map(|&at| &reference.builtins()[at]);
            let types = first.and_then(|builtin| builtin.operands.as_deref());
            let id = anchors.for_builtin(&listed.entry.names[0], types);
            entry_at_line.insert((listed.document, listed.entry.line), id.clone());
            anchors.entries.push(id);
        }
        for &document in &reference.documents {
            let spec = &reference.jobs[document].spec;
            let file = file_name(&spec.path);
            for (index, heading) in spec.headings.iter().enumerate() {
                let own = || unique(format!("s.{}", heading.anchor), &mut anchors.taken);
                let id = entry_at_line.remove(&(document, heading.line));
                let id = id.unwrap_or_else(own);
                for anchor in ["", &heading.anchor] {
                    let key = (file.clone(), anchor.to_owned());
                    anchors.moved.entry(key).or_insert_with(|| id.clone());
                }
                anchors.headings.insert((document, index), id);
            }
        }
        anchors
    }

    /// An id made from the builtin's name. Later overloads of that name add their types to it.
    pub fn for_builtin(&mut self, name: &str, types: Option<&str>) -> String {
        let mut id = format!("op.{}", spelled(name));
        if self.taken.contains(&id) {
            for word in types.unwrap_or_default().split_whitespace() {
                id = format!("{id}.{}", spelled(word));
            }
        }
        unique(id, &mut self.taken)
    }

    /// `markdown`, from the file at `path`, with its links into the reference kept within the page.
    pub fn relink(&self, markdown: &str, path: &Path) -> String {
        let mut relinked = String::with_capacity(markdown.len());
        let mut copied = 0;
        for (event, range) in Parser::new_ext(markdown, Options::ENABLE_TABLES).into_offset_iter() {
            if let Event::Start(Tag::Link {
                link_type: LinkType::Inline,
                dest_url,
                ..
            }) = event
                && let Some(id) = self.resolve(&dest_url, path)
                && let Some(at) = markdown[range.clone()].rfind(&*dest_url)
                && range.start + at >= copied
            {
                relinked.extend([&markdown[copied..range.start + at], "#", id]);
                copied = range.start + at + dest_url.len();
            }
        }
        relinked + &markdown[copied..]
    }

    fn resolve(&self, url: &str, from: &Path) -> Option<&str> {
        if url.is_empty() || url.contains(':') {
            return None;
        }
        let (file, anchor) = url.split_once('#').unwrap_or((url, ""));
        let file = file_name(if file.is_empty() {
            from
        } else {
            Path::new(file)
        });
        let id = self.moved.get(&(file, anchor.to_owned()));
        id.map(String::as_str)
    }
}

fn file_name(path: &Path) -> String {
    (path.file_name().unwrap_or_default().to_string_lossy()).into_owned()
}

/// `name` in characters that are safe in a link. No two names are spelled alike, even where case
/// is ignored, as it is on GitHub: a capital follows `_`, and any other byte is `-` and its hex.
fn spelled(name: &str) -> String {
    let mut text = String::with_capacity(name.len());
    for byte in name.bytes() {
        // Writing to a string cannot fail.
        let _ = match byte {
            b'a'..=b'z' | b'0'..=b'9' => write!(text, "{}", char::from(byte)),
            b'A'..=b'Z' => write!(text, "_{}", char::from(byte.to_ascii_lowercase())),
            _ => write!(text, "-{byte:02x}"),
        };
    }
    text
}

/// `wanted`, with a number after it if it is taken.
pub fn unique(mut wanted: String, taken: &mut HashSet<String>) -> String {
    let length = wanted.len();
    // Small numbers read best. After 19, jump to one that is surely free, to keep the search short.
    let mut numbers = (2..20).chain(taken.len() + 20..);
    while !taken.insert(wanted.clone()) {
        wanted.truncate(length);
        wanted.extend(numbers.next().map(|number| format!(".{number}")));
    }
    wanted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_differ_have_anchors_that_differ_in_any_case() {
        let names = ["a", "A", "_a", "+", "-2b", "|+", "é", "a.2", "</script>"];
        let spellings: HashSet<String> = names.map(|it| spelled(it).to_lowercase()).into();
        assert_eq!(spellings.len(), names.len());
        assert_eq!(spelled("|Ab"), "-7c_ab");
    }

    #[test]
    fn a_repeated_anchor_is_numbered() {
        let mut taken = HashSet::new();
        let ids = ["x", "x", "x"].map(|id| unique(id.into(), &mut taken));
        assert_eq!(ids, ["x", "x.2", "x.3"]);
    }
}
