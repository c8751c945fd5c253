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
    &NAME_IN_HEADING,
    &REPEATED_LINE,
    &COLUMN_OF_NAMES,
    &DECLARED_LAYOUT,
    &SECTION_HEADING,
    &HEADING_OVER_ENTRIES,
    &OPTION_OR_PARAMETER,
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

pub static NAME_IN_HEADING: Rule = Rule {
    name: "name-in-heading",
    action: Action::Entry(Strength::Guessed),
    description: "A heading has a name beside a title or a signature, and other headings of \
        its shape have signatures too.",
    remedy: "",
    takes: "## Add (`+`)\n( a b -- c )\n## Negate (`-`)\n( a -- b )",
    refuses: "## Add (`+`)\n( a b -- c )",
};

pub static REPEATED_LINE: Rule = Rule {
    name: "repeated-line",
    action: Action::Entry(Strength::Guessed),
    description: "At least three lines of one shape have a name and a signature. Without \
        signatures it takes ten, and more than the document has other entries.",
    remedy: "",
    takes: "- **f** `a → b`\n- **g** `a → b`\n- **h** `a → b`",
    refuses: "- **f** `a → b`\n- **g** `a → b`",
};

pub static COLUMN_OF_NAMES: Rule = Rule {
    name: "column-of-names",
    action: Action::Entry(Strength::Guessed),
    description: "Under any headers, one column holds names, and another signatures or, in a \
        long table, descriptions.",
    remedy: "",
    takes: "Verbo | Pila\n-|-\n`dup` | `a → a a`",
    refuses: "Verbo | Año\n-|-\n`dup` | 1970",
};

pub static DECLARED_LAYOUT: Rule = Rule {
    name: "declared-layout",
    action: Action::Entry(Strength::Stated),
    description: "A `[[layout]]` of the config matches. Here it is `@{name} takes {operands}`.",
    remedy: "",
    takes: "@dup takes a",
    refuses: "@dup gives a",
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

pub static HEADING_OVER_ENTRIES: Rule = Rule {
    name: "heading-over-entries",
    action: Action::PassOver,
    description: "The heading has no signature, and several entries stand under it, so it \
        heads a section.",
    remedy: "If it names a builtin too, give it a signature.",
    takes: "## `math`\n### `abs`\n### `max`",
    refuses: "## `math`\n### `abs`",
};

pub static OPTION_OR_PARAMETER: Rule = Rule {
    name: "option-or-parameter",
    action: Action::PassOver,
    description: "The names stand under a heading about a program's options, or under a \
        builtin that has its own signature.",
    remedy: "If they are builtins, give them a section of their own.",
    takes: "## Options\n`-v`\n: Says more.",
    refuses: "## Words\n`-v`\n: Says more.",
};
