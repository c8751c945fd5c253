//! Cuts a formula into tokens.

use crate::scan::string_length;

/// Longest first, so that the first match is the right one.
const SYMBOLS: [&str; 37] = [
    "...", "**", "//", "++", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "..", "+", "-", "*",
    "/", "%", "^", "&", "|", "~", "!", "<", ">", "=", "?", ":", ",", ".", "(", ")", "[", "]", "²",
    "³", "…",
];

const TYPOGRAPHY: [(char, &str); 7] = [
    ('×', "*"),
    ('·', "*"),
    ('÷', "/"),
    ('−', "-"),
    ('≤', "<="),
    ('≥', ">="),
    ('≠', "!="),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Number,
    Name,
    /// Its text is what stands between the quotes, with escapes as written.
    Quoted,
    Symbol,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    /// White space stands before it, which tells `[a [b]]` from `[a[b]]`.
    pub spaced: bool,
}

pub fn split(formula: &str) -> Result<Vec<Token<'_>>, String> {
    let mut tokens = Vec::new();
    let mut rest = formula;
    loop {
        let start = rest.trim_start();
        let Some(first) = start.chars().next() else {
            return Ok(tokens);
        };
        let (kind, text, length) = if first.is_ascii_digit() {
            let length = number_length(start);
            (TokenKind::Number, &start[..length], length)
        } else if first.is_alphabetic() || matches!(first, '_' | '∞') {
            let continues = |it: char| it.is_alphabetic() || it.is_ascii_digit() || it == '_';
            let length = first.len_utf8() + run_length(&start[first.len_utf8()..], continues);
            (TokenKind::Name, &start[..length], length)
        } else if matches!(first, '"' | '\'') {
            // In a string that is meant raw, a backslash may be the last character.
            let raw = || Some(start[1..].find(first)? + 2);
            let length = string_length(start, first)
                .or_else(raw)
                .ok_or("a string is not closed")?;
            (TokenKind::Quoted, &start[1..length - 1], length)
        } else if let Some((_, symbol)) = TYPOGRAPHY.iter().find(|(it, _)| *it == first) {
            (TokenKind::Symbol, *symbol, first.len_utf8())
        } else {
            let symbol = SYMBOLS.iter().find(|symbol| start.starts_with(**symbol));
            let symbol = symbol.ok_or_else(|| format!("`{first}` means nothing in a formula"))?;
            (TokenKind::Symbol, *symbol, symbol.len())
        };
        let spaced = start.len() < rest.len();
        tokens.push(Token { kind, text, spaced });
        rest = &start[length..];
    }
}

fn number_length(text: &str) -> usize {
    if let Some(digits) = text.strip_prefix("0x") {
        return 2 + run_length(digits, |it| it.is_ascii_hexdigit());
    }
    let digits = |from: usize| run_length(&text[from..], |it| it.is_ascii_digit());
    let mut length = digits(0);
    for marks in [&["."][..], &["e", "E", "e-", "E-", "e+", "E+"]] {
        let mut found = marks.iter().filter(|it| text[length..].starts_with(**it));
        if let Some(mark) = found.find(|mark| digits(length + mark.len()) > 0) {
            length += mark.len() + digits(length + mark.len());
        }
    }
    length
}

fn run_length(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|it| !belongs(it)).unwrap_or(text.len())
}
