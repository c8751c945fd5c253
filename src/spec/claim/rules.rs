//! The rules that take a piece of an entry for a claim, or pass it over.

use crate::spec::rule::{Action, Rule, Strength};

#[cfg(test)]
pub const RULES: &[&Rule] = &[
    &STACK_COMMENT,
    &SIGNATURE_LINE,
    &SIGNATURE_COLUMN,
    &SIGNATURE_BESIDE_NAME,
    &REPEATED_SIGNATURE,
    &CALL_SIGNATURE,
    &OVERLOAD_LINE,
    &LABELLED_SIDES,
    &INFERENCE_RULE,
    &DECLARED_SIGNATURE,
    &TYPES_COLUMN,
    &OPERANDS_BEFORE_NAME,
    &PICTURE_IN_EXAMPLE_COLUMN,
    &FORMULA_IN_SIGNATURE,
    &FORMULA_COLUMN,
    &FORMULA_SENTENCE,
    &ALIAS_PHRASE,
    &ERROR_SENTENCE,
    &SPECIAL_VALUE,
    &RANGE_SENTENCE,
    &LAW_SENTENCE,
    &PHRASEBOOK_SENTENCE,
    &HEDGED_ALIAS,
    &UNREAD_CONDITION,
    &UNREAD_SIGNATURE,
];

pub static STACK_COMMENT: Rule = Rule {
    name: "stack-comment",
    action: Action::Claim(Strength::Stated),
    description: "`( a b -- b a )` stands beside the name, or in a code span of the \
        description.",
    remedy: "",
    takes: "## `swap ( a b -- b a )`",
    refuses: "## `swap (two values)`",
};

pub static SIGNATURE_LINE: Rule = Rule {
    name: "signature-line",
    action: Action::Claim(Strength::Stated),
    description: "A line or block of the entry is only a signature, perhaps after a label \
        such as `Usage:` or `Stack:`.",
    remedy: "",
    takes: "## `f`\n\nUsage: `a, b` → `b, a`",
    refuses: "## `f`\n\nUsage: see below",
};

pub static SIGNATURE_COLUMN: Rule = Rule {
    name: "signature-column",
    action: Action::Claim(Strength::Stated),
    description: "The signature is in an Effect or Types column, or in a pair such as Before \
        and After, or Takes and Gives.",
    remedy: "",
    takes: "Op | Effect\n-|-\n`swap` | `a b → b a`",
    refuses: "Op | Effect\n-|-\n`swap` | Exchanges.",
};

pub static SIGNATURE_BESIDE_NAME: Rule = Rule {
    name: "signature-beside-name",
    action: Action::Claim(Strength::Guessed),
    description: "A heading or cell has a picture, or the numbers of operands and results, \
        after the name.",
    remedy: "",
    takes: "## `add` (`+`, `2 -> 1`)",
    refuses: "## `add` (`+`)",
};

pub static REPEATED_SIGNATURE: Rule = Rule {
    name: "repeated-signature",
    action: Action::Claim(Strength::Guessed),
    description: "A line looks like a signature with free names, and at least two others have \
        its shape.",
    remedy: "",
    takes: "## `f`\n`xs index -> item`\n## `g`\n`xs index -> item`\n## `h`\n`xs index -> item`",
    refuses: "## `f`\n`xs index -> item`",
};

pub static CALL_SIGNATURE: Rule = Rule {
    name: "call-signature",
    action: Action::Claim(Strength::Guessed),
    description: "The name is written as a call, with parameters and no values in its \
        brackets.",
    remedy: "",
    takes: "## `length(xs: list) -> int`",
    refuses: "## `length([1, 2])`",
};

pub static OVERLOAD_LINE: Rule = Rule {
    name: "overload-line",
    action: Action::Claim(Strength::Guessed),
    description: "A line has typed operands, a colon, and a formula or a description.",
    remedy: "",
    takes: "## `*`\n- num a, str b: `a * b`",
    refuses: "## `*`\n- see also: `a * b`",
};

pub static LABELLED_SIDES: Rule = Rule {
    name: "labelled-sides",
    action: Action::Claim(Strength::Guessed),
    description: "At least three entries have their operands and results on lines of their \
        own, after labels such as `Inputs:` and `Outputs:`.",
    remedy: "",
    takes: "## `f`\nPops: a\nPushes: b\n## `g`\nPops: a\nPushes: b\n## `h`\nPops: a\nPushes: b",
    refuses: "## `f`\nInput: 1\nOutput: 2\n## `g`\nInput: 1\nOutput: 2\n## `h`\nInput: 1\nOutput: 2",
};

pub static INFERENCE_RULE: Rule = Rule {
    name: "inference-rule",
    action: Action::Claim(Strength::Guessed),
    description: "At least three blocks have operands above a line and results below it, or a \
        conclusion that is a signature.",
    remedy: "",
    takes: "## `f`\n\n    a\n    ---\n    b\n\n## `g`\n\n    a\n    ---\n    b\n\n## `h`\n\n    a\n    ---\n    b\n",
    refuses: "## `f`\n\n    a\n    ---\n    b",
};

pub static DECLARED_SIGNATURE: Rule = Rule {
    name: "declared-signature",
    action: Action::Claim(Strength::Stated),
    description: "A `[[layout]]` of the config has matched operands or a signature.",
    remedy: "",
    takes: "@dup takes a",
    refuses: "@dup gives a",
};

pub static TYPES_COLUMN: Rule = Rule {
    name: "types-column",
    action: Action::Claim(Strength::Stated),
    description: "A Types column gives the types of the operands.",
    remedy: "",
    takes: "Op | Types\n-|-\n`+` | int int",
    refuses: "Op | Description\n-|-\n`+` | int int",
};

pub static OPERANDS_BEFORE_NAME: Rule = Rule {
    name: "operands-before-name",
    action: Action::Claim(Strength::Stated),
    description: "The names of the operands stand before the name of the builtin.",
    remedy: "",
    takes: "## `a b max`",
    refuses: "## `max`",
};

pub static PICTURE_IN_EXAMPLE_COLUMN: Rule = Rule {
    name: "picture-in-example-column",
    action: Action::Claim(Strength::Guessed),
    description: "An Example column without results holds a picture of the stack, or types.",
    remedy: "",
    takes: "Op | Example\n-|-\n`swap` | `a b → b a`",
    refuses: "Op | Example\n-|-\n`swap` | `1 2 swap`",
};

pub static FORMULA_IN_SIGNATURE: Rule = Rule {
    name: "formula-in-signature",
    action: Action::Claim(Strength::Stated),
    description: "A result in a signature is an expression over the operands.",
    remedy: "",
    takes: "## `f`\n\nUsage: `a, b` → `a + b`",
    refuses: "## `f`\n\nUsage: `a, b` → `b, a`",
};

pub static FORMULA_COLUMN: Rule = Rule {
    name: "formula-column",
    action: Action::Claim(Strength::Stated),
    description: "A Pseudo-code or Value column gives the result.",
    remedy: "",
    takes: "Op | Types | Pseudo-code\n-|-|-\n`%` | int int | `a % b`",
    refuses: "Op | Types | Name\n-|-|-\n`%` | int int | `a % b`",
};

pub static FORMULA_SENTENCE: Rule = Rule {
    name: "formula-sentence",
    action: Action::Claim(Strength::Guessed),
    description: "The first sentence of the description is only an expression over the \
        operands.",
    remedy: "",
    takes: "## `f`\n\nUsage: `a, b` → `c`\n\n`a + b`.",
    refuses: "## `f`\n\nUsage: `a, b` → `c`\n\n`a + b`, rounded.",
};

pub static ALIAS_PHRASE: Rule = Rule {
    name: "alias-phrase",
    action: Action::Claim(Strength::Stated),
    description: "A sentence ends in \"alias for\", \"same as\" or the like, and one code \
        span.",
    remedy: "",
    takes: "## `f`\n\nAlias for `1 +`.",
    refuses: "## `f`\n\nFaster than `1 +`.",
};

pub static ERROR_SENTENCE: Rule = Rule {
    name: "error-sentence",
    action: Action::Claim(Strength::Stated),
    description: "A clause says on which operands the builtin raises an error.",
    remedy: "",
    takes: "## `f`\n\nError if `b` is zero.",
    refuses: "## `f`\n\nNo error if `b` is zero.",
};

pub static SPECIAL_VALUE: Rule = Rule {
    name: "special-value",
    action: Action::Claim(Strength::Stated),
    description: "A clause says which value the builtin gives under a condition.",
    remedy: "",
    takes: "## `f`\n\nGives -1 if the list is empty.",
    refuses: "## `f`\n\nAdds -1 if the list is empty.",
};

pub static RANGE_SENTENCE: Rule = Rule {
    name: "range-sentence",
    action: Action::Claim(Strength::Stated),
    description: "A clause gives the bounds of the result.",
    remedy: "",
    takes: "## `f`\n\nThe result is between 0 and 9.",
    refuses: "## `f`\n\nThe operand is between 0 and 9.",
};

pub static LAW_SENTENCE: Rule = Rule {
    name: "law-sentence",
    action: Action::Claim(Strength::Stated),
    description: "A clause calls the builtin commutative, associative, idempotent or an inverse, or \
        says that a program with it does nothing, or the same as another.",
    remedy: "",
    takes: "## `f`\n\nIt is commutative.",
    refuses: "## `f`\n\nIt is commutative on integers.",
};

pub static PHRASEBOOK_SENTENCE: Rule = Rule {
    name: "phrasebook-sentence",
    action: Action::Claim(Strength::Stated),
    description: "The description opens with a phrase of the phrasebook, and its sentence says no more.",
    remedy: "",
    takes: "## `f`\n\nAdds two numbers.",
    refuses: "## `f`\n\nAdds two numbers modulo 256.",
};

pub static UNREAD_CONDITION: Rule = Rule {
    name: "unread-condition",
    action: Action::PassOver,
    description: "The sentence speaks of an error, but not under a condition on the operands that \
        can be read.",
    remedy: "To have it tested, give the condition as a formula: \"Error if `b < 0`.\"",
    takes: "## `f`\n\nError if the pattern is bad.",
    refuses: "## `f`\n\nError if `a < 0`.",
};

pub static HEDGED_ALIAS: Rule = Rule {
    name: "hedged-alias",
    action: Action::PassOver,
    description: "The sentence likens the builtin to other code, but goes on, or sets a \
        condition.",
    remedy: "If the two always agree, say so in a sentence of its own: \"Alias for \
        `…`.\"",
    takes: "## `f`\n\nSame as `sort`, but descending.",
    refuses: "## `f`\n\nSame as `sort`.",
};

pub static UNREAD_SIGNATURE: Rule = Rule {
    name: "unread-signature",
    action: Action::PassOver,
    description: "The line looks like a signature, but no name goes with it, or too few lines \
        have its shape.",
    remedy: "Put it under a heading that is the name as code, or declare its shape with a \
        `[[layout]]`.",
    takes: "## On the stack\n\n( a -- a a )",
    refuses: "## `dup`\n\n( a -- a a )",
};
