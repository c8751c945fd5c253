//! Cuts a formula into tokens.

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
pub enum Kind {
    Number,
    Name,
    /// Its text is what stands between the quotes, with escapes as written.
    Quoted,
    Symbol,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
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
            (Kind::Number, &start[..length], length)
        } else if first.is_alphabetic() || matches!(first, '_' | '∞') {
            let continues = |it: char| it.is_alphabetic() || it.is_ascii_digit() || it == '_';
            let length = first.len_utf8() + run_length(&start[first.len_utf8()..], continues);
            (Kind::Name, &start[..length], length)
        } else if matches!(first, '"' | '\'') {
            let length = quoted_length(start).ok_or("a string is not closed")?;
            (Kind::Quoted, &start[1..length - 1], length)
        } else if let Some((_, symbol)) = TYPOGRAPHY.iter().find(|(it, _)| *it == first) {
            (Kind::Symbol, *symbol, first.len_utf8())
        } else {
            let symbol = SYMBOLS.iter().find(|symbol| start.starts_with(**symbol));
            let symbol = symbol.ok_or_else(|| format!("`{first}` means nothing in a formula"))?;
            (Kind::Symbol, *symbol, symbol.len())
        };
        let spaced = start.len() < rest.len();
        tokens.push(Token { kind, text, spaced });
        rest = &start[length..];
    }
}

/// The length of the string that `text` starts with, quotes and all.
pub fn quoted_length(text: &str) -> Option<usize> {
    let mut characters = text.char_indices();
    let (_, quote) = characters.next()?;
    while let Some((at, character)) = characters.next() {
        if character == quote {
            return Some(at + 1);
        } else if character == '\\' {
            characters.next();
        }
    }
    // In a string that is meant raw, a backslash may be the last character.
    Some(text[1..].find(quote)? + 2)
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
