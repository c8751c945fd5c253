//! The rules that take a heading, row or line for an entry, or pass it over.

use crate::spec::rule::{Action, Rule, Strength};

#[cfg(test)]
pub const RULES: &[&Rule] = &[
    &CODE_HEADING,
    &PLAIN_HEADING,
    &WORD_COLUMN,
    &NAME_COLUMN,
    &DEFINITION_TERM,
    &NAME_WITH_EFFECT,
    &SECTION_HEADING,
    &HEADING_WITHOUT_EVIDENCE,
    &PART_OF_ENTRY,
    &ROW_WITHOUT_NAME,
    &SUMMARY_LINE,
];

pub static CODE_HEADING: Rule = Rule {
    name: "code-heading",
    action: Action::Entry(Strength::Stated),
    description: "A heading is one or more names set as code, or a name with its stack \
        comment.",
    remedy: "",
    takes: "## `dup`",
    refuses: "## About `dup`",
};

pub static PLAIN_HEADING: Rule = Rule {
    name: "plain-heading",
    action: Action::Entry(Strength::Guessed),
    description: "A heading is one word or a call, and has an example or a signature under \
        it, as most headings like it do.",
    remedy: "",
    takes: "## dup\n\n    >>> 1 dup\n    1 1",
    refuses: "## Copying values\n\n    >>> 1 dup\n    1 1",
};

pub static WORD_COLUMN: Rule = Rule {
    name: "word-column",
    action: Action::Entry(Strength::Stated),
    description: "A row has a name under a header such as Op, Word, Instruction or Command.",
    remedy: "",
    takes: "Op | Description\n-|-\n`dup` | Copies.",
    refuses: "Colour | Description\n-|-\n`red` | Warm.",
};

pub static NAME_COLUMN: Rule = Rule {
    name: "name-column",
    action: Action::Entry(Strength::Guessed),
    description: "A row has code under the header Name, beside a description or types.",
    remedy: "",
    takes: "Name | Description\n-|-\n`dup` | Copies.",
    refuses: "Name | Description\n-|-\nAnn | Wrote it.",
};

pub static DEFINITION_TERM: Rule = Rule {
    name: "definition-term",
    action: Action::Entry(Strength::Stated),
    description: "A term of a definition list, in Markdown or HTML, is a name.",
    remedy: "",
    takes: "`dup`\n: Copies.",
    refuses: "Stack\n: Holds values.",
};

pub static NAME_WITH_EFFECT: Rule = Rule {
    name: "name-with-effect",
    action: Action::Entry(Strength::Stated),
    description: "A line of a block or list, or a code span, is a name and its stack comment.",
    remedy: "",
    takes: "```\ndup ( a -- a a )\n```",
    refuses: "```\nmap (x -> y)\n```",
};

pub static SECTION_HEADING: Rule = Rule {
    name: "section-heading",
    action: Action::PassOver,
    description: "The heading is a word that heads a part of a page, such as Usage or \
        Examples.",
    remedy: "If it names a builtin, set it as code.",
    takes: "## Usage",
    refuses: "## `usage`",
};

pub static HEADING_WITHOUT_EVIDENCE: Rule = Rule {
    name: "heading-without-evidence",
    action: Action::PassOver,
    description: "The heading could be a name, but has too few examples or signatures under \
        it and its like.",
    remedy: "If it names a builtin, set it as code.",
    takes: "## dup\n\nCopies.",
    refuses: "## dup\n\n    >>> 1 dup\n    1 1",
};

pub static PART_OF_ENTRY: Rule = Rule {
    name: "part-of-entry",
    action: Action::PassOver,
    description: "The heading stands under that of a builtin, so it names a part or a \
        parameter of that.",
    remedy: "If it names a builtin, give it the level of the other entries.",
    takes: "## `sort(key)`\n\n### `key`",
    refuses: "## `sort(key)`\n\n## `key`",
};

pub static ROW_WITHOUT_NAME: Rule = Rule {
    name: "row-without-name",
    action: Action::PassOver,
    description: "The cell where a name belongs holds words, or a link to a heading, as in an \
        index.",
    remedy: "If it names a builtin, set the name as code, with no link.",
    takes: "Op | Description\n-|-\n[dup](#dup) | Copies.",
    refuses: "Op | Description\n-|-\n`dup` | Copies.",
};

pub static SUMMARY_LINE: Rule = Rule {
    name: "summary-line",
    action: Action::PassOver,
    description: "The line restates a builtin that has a fuller entry, which gets its \
        signature.",
    remedy: "",
    takes: "- dup ( a -- a a )\n\n## `dup`",
    refuses: "- dup ( a -- a a )",
};
