//! The rules that take a comment for a result, or pass it over.

use crate::spec::rule::{Action, Rule, Strength};

pub const RULES: &[&Rule] = &[
    &MARKED_COMMENT,
    &LITERAL_COMMENT,
    &VARIABLE_COMMENT,
    &ERROR_COMMENT,
    &WORD_AMONG_RESULTS,
    &COMMENT_ON_PRINT,
    &REWORKED_STRING,
    &REMARK,
    &COMMENT_ON_DECLARATION,
];

pub static MARKED_COMMENT: Rule = Rule {
    name: "marked-comment",
    action: Action::Example(Strength::Stated),
    description: "A comment beside or under a statement has an arrow, or a label such as \
        `Output:` or `prints`, and then the result.",
    remedy: "",
    takes: "```js\n1 + 1 // => 2\n```",
    refuses: "```js\n1 + 1 // maps 1 -> 2\n```",
};

pub static LITERAL_COMMENT: Rule = Rule {
    name: "literal-comment",
    action: Action::Example(Strength::Stated),
    description: "The comment is a plain value, perhaps with a remark after it.",
    remedy: "",
    takes: "```js\n[1].concat(2) // [1, 2]\n```",
    refuses: "```js\nretry() // Try 2 times\n```",
};

pub static VARIABLE_COMMENT: Rule = Rule {
    name: "variable-comment",
    action: Action::Example(Strength::Stated),
    description: "The comment gives the value of the variable that the statement assigns.",
    remedy: "",
    takes: "```js\nn = f(2) // n is now 3\n```",
    refuses: "```js\nn = f(m) // m = 3\n```",
};

pub static ERROR_COMMENT: Rule = Rule {
    name: "error-comment",
    action: Action::Example(Strength::Stated),
    description: "The comment says that the statement throws or raises an error of some \
        class.",
    remedy: "",
    takes: "```js\nf() // throws a TypeError\n```",
    refuses: "```js\nf() // throws it away\n```",
};

pub static WORD_AMONG_RESULTS: Rule = Rule {
    name: "word-among-results",
    action: Action::Example(Strength::Guessed),
    description: "The comment is one word, in a block where most other comments are values.",
    remedy: "If it is the result, write `=>` before it, or mark the block `<!-- \
        stackspec: stated -->`. If it is a remark, make it a sentence.",
    takes: "```js\nf(1) // 1\nf(2) // 2\nf(3) // many\n```",
    refuses: "```js\nf(3) // many\n```",
};

pub static COMMENT_ON_PRINT: Rule = Rule {
    name: "comment-on-print",
    action: Action::Example(Strength::Guessed),
    description: "The statement prints, and the comment looks like printed text and not like \
        a sentence.",
    remedy: "If it is the result, write `=>` before it, or mark the block `<!-- \
        stackspec: stated -->`. If it is a remark, make it a sentence.",
    takes: "```js\nconsole.log('Hi ' + x) // Hi Ann\n```",
    refuses: "```js\nconsole.log(x) // Greet the user\n```",
};

pub static REWORKED_STRING: Rule = Rule {
    name: "reworked-string",
    action: Action::Example(Strength::Guessed),
    description: "The comment is one word with the letters of a string that the statement \
        passes to a function.",
    remedy: "If it is the result, write `=>` before it, or mark the block `<!-- \
        stackspec: stated -->`. If it is a remark, make it a sentence.",
    takes: "```js\nslug('Two words') // two-words\n```",
    refuses: "```js\nslug('Two words') // lossy\n```",
};

pub static REMARK: Rule = Rule {
    name: "remark",
    action: Action::PassOver,
    description: "The comment has no arrow or label, and is no value.",
    remedy: "If it is the result, write `=>` before it.",
    takes: "```js\nretry() // Try 2 times\n```",
    refuses: "```js\nretry() // 2\n```",
};

pub static COMMENT_ON_DECLARATION: Rule = Rule {
    name: "comment-on-declaration",
    action: Action::PassOver,
    description: "The comment stands at a declaration, a setting or an unfinished statement, \
        where a value is a default or a type.",
    remedy: "If it is a result, write `=>` and the value beside a whole statement.",
    takes: "```js\nlet n = 5 // 5\n```",
    refuses: "```js\nlet n = f(5) // 5\n```",
};
