//! Laws that name code: inverses, and programs that are said to be the same.

use super::clause::Clause;
use super::wording::Found;
use super::{Law, Terms};

#[rustfmt::skip]
pub const SHORTHANDS: &[(&str, &str)] = &[
    ("NOTHING", "(does/changes nothing, has no effect, is (no op, noop/nop, identity [function]), \
                 leaves [any/every] stack/NOUN/it (unchanged, as it was/is), (gives/returns/yields/restores) [back] (original [NOUN], NOUN [unchanged, you started with]) [back], \
                 gets/brings/takes you back [to] where you started)"),
    ("SAME", "is [always] [exactly] (same as, equivalent/identical/equal to), does/gives/leaves same [result/thing] as, \
              has same effect as, equals/=/==/≡"),
    ("BECOMES", "[always] is/gives/returns/yields/leaves [back]"),
    ("ALWAYS", "for any/all/every (NOUN [NAME], NAME [and NAME])"),
    ("ITSELF", "[is] (own/self inverse, involution), undoes itself, [DOING [it]] twice NOTHING"),
    ("UNDOES", "[is] [exact] inverse [operation/function] of/to, undoes/inverts/reverses effect of, undoes/inverts/undoing"),
];

pub const SIGNS: &str = "inverse involution undoes undoing invert twice nothing effect op noop nop identity unchanged \
    original same equivalent identical equal = == ≡ interchangeable is give return yield leave";
pub const WORDING: &str = "IT (ITSELF, UNDOES CODE [operation/word/builtin/function], \
    [so [that]] [ALWAYS] CODE (NOTHING, (SAME, BECOMES) CODE [again/back]) [ALWAYS], CODE and CODE are (same/equivalent/interchangeable))";

pub fn read(clause: &Clause, found: &Found) -> Option<Terms> {
    let codes: Vec<&str> = found
        .all("CODE")
        .map(|it| clause.matcher.words[it.start].text)
        .collect();
    let is_about_entry = |code: &str| clause.names.iter().any(|name| code.contains(name));
    // "Inverts `a`" is about an operand, even one that the signature does not name.
    let is_operand = |name: &str| {
        let inverts = clause.matcher.words.iter().any(|it| it.is("invert"));
        clause.frame.names().contains(&name) || inverts && clause.frame.position(name).is_some()
    };
    let law = match codes[..] {
        [] => Law::Inverse(None),
        [option] if option.starts_with("--") && option.len() > 2 => return None,
        [name] if is_operand(name) => return None,
        [other] if found.get("UNDOES").is_some() => Law::Inverse(Some(other.to_owned())),
        [left] | [left, _] if !is_about_entry(left) || clause.names.iter().any(|it| it == left) => {
            return None;
        }
        [left, ..] => {
            let free = free_operands(left, clause.names, &clause.frame.names());
            // Without free operands, "is the same as" is an alias, and "gives" an example.
            let is_law = !free.is_empty() || found.get("SAME").or(found.get("BECOMES")).is_none();
            is_law.then(|| Law::Same {
                left: left.to_owned(),
                // What "`a neg neg` does nothing" leaves.
                right: codes
                    .get(1)
                    .map_or_else(|| free.join(" "), |it| (*it).to_owned()),
                free,
            })?
        }
    };
    Some(Terms::Law(law))
}

/// The names in `code` that stand for any value: single letters, and the names of the operands.
pub fn free_operands(code: &str, builtins: &[String], operands: &[&str]) -> Vec<String> {
    let is_builtin = |token: &str| builtins.iter().any(|it| it == token);
    let mut free: Vec<String> = Vec::new();
    for token in tokens(code).filter(|_| tokens(code).any(is_builtin)) {
        let is_letter = matches!(token.as_bytes(), [b'a'..=b'z']);
        if (is_letter || operands.contains(&token))
            && !is_builtin(token)
            && !free.iter().any(|it| it == token)
        {
            free.push(token.to_owned());
        }
    }
    free
}

/// `code` in pieces, of which each separator is one.
pub fn tokens(code: &str) -> impl Iterator<Item = &str> {
    let is_separator = |it: char| " (),[]".contains(it);
    let pieces = code.split_inclusive(is_separator).flat_map(move |piece| {
        let (token, separator) = piece.split_at(piece.trim_end_matches(is_separator).len());
        [token, separator]
    });
    pieces.filter(|it| !it.is_empty())
}
