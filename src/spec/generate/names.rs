//! Rust identifiers for names that may be nothing but punctuation.

use std::collections::BTreeMap;

const LONGEST: usize = 60;

const KEYWORDS: &str = "Self abstract as async await become box break const continue crate do dyn \
    else enum extern false final fn for gen if impl in let loop macro match mod move mut override \
    priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

/// `text` as an identifier: `/%` gives `slash_percent`. Case is kept, as `a` and `A` are often
/// different builtins.
pub fn identifier(text: &str) -> String {
    let characters: Vec<char> = text.chars().take(LONGEST).collect();
    let is_word = |at: usize| characters.get(at).is_some_and(char::is_ascii_alphanumeric);
    let has_words = characters
        .iter()
        .any(|character| !character.is_whitespace());
    let mut spelled = String::new();
    for (at, &character) in characters.iter().enumerate() {
        let joins_words = at > 0 && is_word(at - 1) && is_word(at + 1);
        match character {
            _ if character.is_ascii_alphanumeric() => spelled.push(character),
            '-' | '_' | '.' if joins_words => spelled.push(' '),
            ' ' if has_words && characters.len() > 2 => spelled.push(' '),
            _ => spelled.extend([" ", &symbol_name(character), " "]),
        }
    }
    let name = spelled.split_whitespace().collect::<Vec<_>>().join("_");
    match name.chars().next() {
        None => "unnamed".to_owned(),
        Some('0'..='9') => format!("_{name}"),
        _ if KEYWORDS.split(' ').any(|keyword| keyword == name) => format!("{name}_"),
        _ => name,
    }
}

fn symbol_name(symbol: char) -> String {
    let name = match symbol {
        ' ' => "space",
        '\t' => "tab",
        '\n' => "newline",
        '!' => "bang",
        '"' => "quote",
        '#' => "hash",
        '$' => "dollar",
        '%' => "percent",
        '&' => "ampersand",
        '\'' => "apostrophe",
        '(' => "left_paren",
        ')' => "right_paren",
        '*' => "star",
        '+' => "plus",
        ',' => "comma",
        '-' => "minus",
        '.' => "dot",
        '/' => "slash",
        ':' => "colon",
        ';' => "semicolon",
        '<' => "less",
        '=' => "equals",
        '>' => "greater",
        '?' => "question",
        '@' => "at",
        '[' => "left_bracket",
        '\\' => "backslash",
        ']' => "right_bracket",
        '^' => "caret",
        '_' => "underscore",
        '`' => "backtick",
        '{' => "left_brace",
        '|' => "bar",
        '}' => "right_brace",
        '~' => "tilde",
        other => return format!("u{:04x}", other as u32),
    };
    name.to_owned()
}

/// The identifiers of one module.
#[derive(Default)]
pub struct Namespace(BTreeMap<String, usize>);

impl Namespace {
    /// `name`, or `name__2` and so on if it is taken.
    pub fn claim(&mut self, name: String) -> String {
        let uses = self.0.entry(name.clone()).or_default();
        *uses += 1;
        match *uses {
            1 => name,
            uses => self.claim(format!("{name}__{uses}")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_becomes_an_identifier() {
        for (name, expected) in [
            ("/%", "slash_percent"),
            ("|A", "bar_A"),
            ("2%", "_2_percent"),
            ("type", "type_"),
            ("builtins-0.7", "builtins_0_7"),
            ("two words", "two_words"),
            (" ", "space"),
            ("| ", "bar_space"),
            ("é\"#", "u00e9_quote_hash"),
            ("", "unnamed"),
        ] {
            assert_eq!(identifier(name), expected);
        }
    }

    #[test]
    fn a_repeated_name_is_numbered() {
        let mut names = Namespace::default();
        let claimed = ["a", "a__2", "a", "a"].map(|name| names.claim(name.into()));
        assert_eq!(claimed, ["a", "a__2", "a__2__2", "a__3"]);
    }
}
