//! Words, and the lists of them that tables hold.

/// Words with a space between them.
pub type Words = &'static str;

/// Words that are values, and not names, in one language or another.
const CONSTANTS: Words = "true false nil null none undefined nan inf infinity nothing #t #f <nil>";

/// Whether `word` is one of the space-separated words of `list`, in any case.
pub fn is_among(word: &str, list: &str) -> bool {
    let mut known = list.as_bytes().split(|&byte| byte == b' ');
    !word.is_empty() && known.any(|known| known.eq_ignore_ascii_case(word.as_bytes()))
}

/// As `is_among`, for names in which case counts, such as those of programs.
pub fn is_exactly_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

pub fn is_constant(word: &str) -> bool {
    is_among(word, CONSTANTS)
}

/// Whether `text` is a letter followed by letters, digits, `_`, `-` and `.`, as the name of a
/// database or a virtual environment is.
pub fn is_plain_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || "_-.".contains(c))
}

/// The runs of letters and digits in `text`.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
}

/// `text` up to its first space.
pub fn first_word(text: &str) -> &str {
    text.split(' ').next().unwrap_or_default()
}

/// `text` after its last space.
pub fn last_word(text: &str) -> &str {
    text.rsplit(' ').next().unwrap_or_default()
}
