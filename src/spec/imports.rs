//! Imports in blocks that hold no example, which the examples after them take for granted.

use std::collections::HashMap;

use super::markdown::{CodeBlock, joined};
use super::text::is_among;
use crate::scan::closing_line;

/// A longer list of names is cut off, so that a bracket left open costs little.
const MAX_LINES: usize = 40;

/// A statement of Python or JavaScript that binds names to a module or its parts.
#[derive(Debug)]
pub struct Import {
    pub code: String,
    /// `python` or `javascript`, by its form.
    pub language: &'static str,
    /// Where it starts in the document.
    pub offset: usize,
}

#[derive(Debug, Default)]
pub struct Imports {
    all: Vec<Import>,
    /// The places in `all` of the imports that bind each name, ascending.
    by_name: HashMap<String, Vec<usize>>,
}

impl Imports {
    pub(super) fn read(&mut self, block: &CodeBlock<'_>) {
        let lines = block.content();
        for (at, line) in lines.iter().enumerate() {
            let keyword = line.text.split(' ').next().unwrap_or_default();
            if !is_among(keyword, "import from const let var") {
                continue;
            }
            let last = closing_line(lines[at..].iter().take(MAX_LINES).map(|line| line.text));
            let code = joined(lines[at..=at + last.unwrap_or(0)].iter().copied());
            let Some((language, bindings)) = bindings(&code) else {
                continue;
            };
            for name in names(bindings).filter(|&name| name != "as") {
                let places = self.by_name.entry(name.to_owned()).or_default();
                places.push(self.all.len());
            }
            self.all.push(Import {
                code,
                language,
                offset: line.start,
            });
        }
    }

    /// For each name in `code`, the last import before `offset` that binds it.
    pub fn used_by<'a>(&'a self, code: &'a str, offset: usize) -> impl Iterator<Item = &'a Import> {
        let code = if self.all.is_empty() { "" } else { code };
        names(code).filter_map(move |name| {
            let places = self.by_name.get(name)?;
            let earlier = places.partition_point(|&place| self.all[place].offset < offset);
            Some(&self.all[*places[..earlier].last()?])
        })
    }
}

fn names(code: &str) -> impl Iterator<Item = &str> {
    let parts = code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '$');
    parts.filter(|part| !part.is_empty())
}

/// The language of `code`, and the part that holds the names, if `code` is an import and no more.
fn bindings(code: &str) -> Option<(&'static str, &str)> {
    let (keyword, rest) = code.split_once(' ')?;
    let is_plain = |names: &str| !names.contains([';', '=', '"', '\'']);
    if let Some((names, module)) = rest.split_once(" from ").filter(|_| keyword == "import") {
        let is_whole = is_plain(names) && ends_statement(after_module(module)?);
        return is_whole.then_some(("javascript", names));
    }
    if let Some((names, call)) = rest.split_once("= require(") {
        let after = after_module(call)?.strip_prefix(')')?;
        let is_path = |c: char| c.is_alphanumeric() || "._$".contains(c);
        let is_whole = is_plain(names) && ends_statement(after.trim_start_matches(is_path));
        return is_whole.then_some(("javascript", names));
    }
    let names = match keyword {
        "import" => rest,
        "from" => rest.split_once(" import ")?.1,
        _ => return None,
    };
    let names = names.split('#').next()?;
    is_plain(names).then_some(("python", names))
}

/// What follows a quoted name or path. A URL is neither: nothing is fetched on a guess.
fn after_module(text: &str) -> Option<&str> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let (module, rest) = text[1..].split_once(quote)?;
    (!module.trim_start_matches("node:").contains(':')).then_some(rest)
}

fn ends_statement(rest: &str) -> bool {
    let rest = rest.trim_start_matches([';', ' ']);
    rest.is_empty() || rest.starts_with("//")
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::super::{ReadOptions, Spec};

    /// The imports in `block` that `code` uses.
    #[track_caller]
    fn check(block: &str, code: &str, expected: &[&str]) {
        let text = format!("```\n{block}\n```\n");
        let spec = Spec::parse(Path::new("doc.md"), &text, &ReadOptions::default()).unwrap();
        let used = spec.imports.used_by(code, text.len());
        let used = used.map(|it| format!("{}: {}", it.language, it.code));
        assert_eq!(used.collect::<Vec<_>>(), expected);
        assert_eq!(spec.imports.used_by(code, 0).count(), 0);
    }

    #[test]
    fn an_import_is_found_by_a_name_that_it_binds() {
        for (language, import) in [
            ("python", "import a"),
            ("python", "import os.path as a  # For short."),
            ("python", "from m import (\n    b,\n    a,\n)"),
            ("javascript", "import a from 'node:m';"),
            ("javascript", "import {\n  b,\n  a\n} from \"m\""),
            ("javascript", "const {a} = require('m').all; // Or less."),
        ] {
            check(import, "a(1)", &[&format!("{language}: {import}")]);
            check(import, "m(aa)", &[]);
        }
    }

    #[test]
    fn the_latest_import_of_a_name_counts() {
        let block = "from m import a\nfrom n import a";
        check(block, "a", &["python: from n import a"]);
    }

    #[test]
    fn a_statement_that_does_more_is_no_import() {
        for code in [
            "import a; a.wipe()",
            "import a from 'm'; a.wipe()",
            "const a = require('m').wipe()",
            "const a = require('m')(); // Starts it.",
            "const a = 1",
            "import a from 'https://example.com/a.js'",
        ] {
            check(code, "a", &[]);
        }
    }
}
