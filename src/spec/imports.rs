//! Imports in blocks that hold no example, which the examples after them take for granted.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::markdown::{CodeBlock, joined};
use super::rule::{Action, Rule};
use crate::dialect::Dialects;
use crate::scan::closing_line;
use crate::words::first_word;

pub static EARLIER_IMPORT: Rule = Rule {
    name: "earlier-import",
    action: Action::SetUp,
    description: "An import in a block without examples runs before a later example that uses \
        one of its names.",
    remedy: "",
    takes: "```python\nimport math\n```\n\n```python\nmath.e > 2  # => True\n```",
    refuses: "```python\nimport math\n```\n\n```python\n>>> math.e > 2\nTrue\n```",
};

/// A longer list of names is cut off, so that a bracket left open costs little.
const MAX_LINES: usize = 40;

/// A statement that binds names to a module or its parts, and does nothing else.
#[derive(Debug)]
pub struct Import {
    pub rule: &'static Rule,
    pub code: String,
    /// The name of the dialect whose form it has.
    pub language: &'static str,
    /// Where it starts in the document.
    pub offset: usize,
}

/// The latest import of each name, up to where the reader is.
#[derive(Default)]
pub struct Imports(HashMap<String, Arc<Import>>);

impl Imports {
    pub fn read(&mut self, block: &CodeBlock<'_>, dialects: &Dialects) {
        let lines = block.content();
        for (at, line) in lines.iter().enumerate() {
            if !dialects.may_start_import(first_word(line.text)) {
                continue;
            }
            let last = closing_line(lines[at..].iter().take(MAX_LINES).map(|line| line.text));
            let code = joined(lines[at..=at + last.unwrap_or(0)].iter().copied());
            let found = dialects
                .iter()
                .find_map(|it| Some((it.name, it.code.imported_names?(&code)?)));
            let Some((language, bindings)) = found else {
                continue;
            };
            let import = Arc::new(Import {
                rule: &EARLIER_IMPORT,
                code: code.clone(),
                language,
                offset: line.start,
            });
            for name in names(bindings).filter(|&name| name != "as") {
                self.0.insert(name.to_owned(), Arc::clone(&import));
            }
        }
    }

    /// The imports of the names in these pieces of code, each once.
    pub fn used_by<'a>(&self, code: impl Iterator<Item = &'a String>) -> Vec<Arc<Import>> {
        if self.0.is_empty() {
            return Vec::new();
        }
        let mut seen = HashSet::new();
        let imports = code
            .flat_map(|code| names(code))
            .filter_map(|name| self.0.get(name));
        imports
            .filter(|import| seen.insert(import.offset))
            .cloned()
            .collect()
    }
}

fn names(code: &str) -> impl Iterator<Item = &str> {
    let parts = code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '$');
    parts.filter(|part| !part.is_empty())
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::super::{ReadOptions, Spec};

    /// The imports in `block` that `code` uses.
    #[track_caller]
    fn check(block: &str, code: &str, expected: &[&str]) {
        let example = format!("```\n{code} // => 1\n```\n");
        let text = format!("{example}```\n{block}\n```\n{example}");
        let spec = Spec::parse(Path::new("doc.md"), &text, &ReadOptions::default()).unwrap();
        let used = spec.examples[1].imports.iter();
        let used = used.map(|it| format!("{}: {}", it.language, it.code));
        assert_eq!(used.collect::<Vec<_>>(), expected);
        assert!(spec.examples[0].imports.is_empty());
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
