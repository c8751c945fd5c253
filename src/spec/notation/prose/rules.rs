//! The rules that take a piece of running text for an example, or pass it over.

use crate::spec::rule::{Action, Rule, Strength};

#[cfg(test)]
pub const RULES: &[&Rule] = &[
    &ARROW_IN_EXAMPLE_CELL,
    &ARROW_IN_PROSE,
    &VERB_IN_PROSE,
    &PAIR_IN_DESCRIPTION,
    &ARROW_COMPUTES_NOTHING,
    &SENTENCE_SAYS_MORE,
];

pub static ARROW_IN_EXAMPLE_CELL: Rule = Rule {
    name: "arrow-in-example-cell",
    action: Action::Example(Strength::Stated),
    description: "A cell of an Example column holds code, an arrow and a result.",
    remedy: "",
    takes: "Op | Meaning | Example\n-|-|-\n`^` | Power | 2 3 ^ → 8",
    refuses: "Op | Meaning | Example\n-|-|-\n`^` | Power | a b → c",
};

pub static ARROW_IN_PROSE: Rule = Rule {
    name: "arrow-in-prose",
    action: Action::Example(Strength::Guessed),
    description: "In running text, an arrow leads from code that computes something to a \
        result.",
    remedy: "If it is an example, add `<!-- stackspec: stated -->` to its paragraph or \
        row. If not, add `<!-- stackspec: skip -->`.",
    takes: "So `1 2 +` → `3`.",
    refuses: "Choose `File` → `Save`.",
};

pub static VERB_IN_PROSE: Rule = Rule {
    name: "verb-in-prose",
    action: Action::Example(Strength::Guessed),
    description: "A sentence says only that some code returns, prints or leaves a value.",
    remedy: "If it is an example, add `<!-- stackspec: stated -->` to its paragraph or \
        row. If not, add `<!-- stackspec: skip -->`.",
    takes: "`3 4 +` returns `7`.",
    refuses: "`size(x)` returns `0`.",
};

pub static PAIR_IN_DESCRIPTION: Rule = Rule {
    name: "pair-in-description",
    action: Action::Example(Strength::Guessed),
    description: "In the description of a builtin, values before an arrow are its operands.",
    remedy: "If it is an example, add `<!-- stackspec: stated -->` to its paragraph or \
        row. If not, add `<!-- stackspec: skip -->`.",
    takes: "Op | Description\n-|-\n`z` | Zips, e.g. `[1]`, `[2]` → `[[1, 2]]`",
    refuses: "Zips, e.g. `[1]`, `[2]` → `[[1, 2]]`",
};

pub static ARROW_COMPUTES_NOTHING: Rule = Rule {
    name: "arrow-computes-nothing",
    action: Action::PassOver,
    description: "The arrow is one of a chain, or what stands before it is a name or a value \
        and computes nothing.",
    remedy: "If it is an example, put it in a table under the headers Code and Result.",
    takes: "Choose `File` → `Save`.",
    refuses: "So `1 2 +` → `3`.",
};

pub static SENTENCE_SAYS_MORE: Rule = Rule {
    name: "sentence-says-more",
    action: Action::PassOver,
    description: "The sentence says more than what the code gives, or has no particular \
        values.",
    remedy: "If it is an example, write an arrow in place of the verb.",
    takes: "Before version 2, `3 4 +` gives `8`.",
    refuses: "`3 4 +` gives `7`.",
};
