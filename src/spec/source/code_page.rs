//! Guesses the code page of a file that is not Unicode.
//!
//! `chardetng` is made for running text, and misreads a reference whose only other characters are
//! a few arrows or symbols. So it is asked only about whole words in another alphabet.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS};

/// A reading of some bytes.
pub struct Decoded {
    pub encoding: &'static Encoding,
    pub text: String,
    /// Another code page may be the right one.
    pub is_doubtful: bool,
}

/// The double-byte code page in which `bytes` are ordinary text, if there is one.
pub fn double_byte(bytes: &[u8]) -> Option<Decoded> {
    let read = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        let foreign = text.chars().filter(|c| !c.is_ascii());
        let score: i64 = foreign
            .clone()
            .map(|character| likelihood(character, encoding))
            .sum();
        let is_ordinary = score > foreign.count() as i64 * LIKELY / 2;
        (is_ordinary && encoding.encode(&text).0 == bytes).then_some((score, encoding, text))
    };
    let mut readings: Vec<_> = [BIG5, SHIFT_JIS, GBK, EUC_KR]
        .into_iter()
        .filter_map(read)
        .collect();
    readings.sort_by_key(|&(score, ..)| score);
    let (score, encoding, text) = readings.pop()?;
    // An accented letter or a curly quote makes an ideograph with the byte after it, so it takes
    // a run of such characters, or an arrow, to rule out Western text.
    let has_run = text
        .split(|c: char| c.is_ascii())
        .any(|run| run.chars().count() > 1);
    let is_proven = has_run || text.contains(['→', '⇒', '…']);
    let is_doubtful = readings
        .last()
        .is_some_and(|&(second, ..)| second * 4 >= score * 3);
    is_proven.then(|| Decoded {
        encoding,
        text: text.into_owned(),
        is_doubtful,
    })
}

/// Whether four bytes in a row are not ASCII. That is rare in Western words, and usual in other
/// alphabets.
pub fn has_foreign_words(bytes: &[u8]) -> bool {
    bytes.split(u8::is_ascii).any(|run| run.len() >= 4)
}

/// The code page of text in an alphabet such as Cyrillic or Greek, if it can be written back as it
/// was.
pub fn other_alphabet(bytes: &[u8]) -> Option<Decoded> {
    if !has_foreign_words(bytes) {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
    (encoding.encode(&text).0 == bytes).then(|| Decoded {
        encoding,
        text: text.into_owned(),
        is_doubtful: true,
    })
}

const LIKELY: i64 = 4;

/// A score for how strongly `character` suggests that a document is in `encoding`.
fn likelihood(character: char, encoding: &'static Encoding) -> i64 {
    match character {
        '→' | '⇒' | '…' => 4 * LIKELY,
        '가'..='힣' | 'ぁ'..='ヿ' if is_everyday(character, encoding) => LIKELY + 1,
        '一'..='鿿' if is_everyday(character, encoding) => LIKELY,
        '、' | '。' | '「'..='】' | '！'..='～' | '‘'..='”' | '—' | '\u{3000}' => {
            LIKELY
        }
        'À'..='ʯ' => LIKELY,
        'Α'..='я' | '←'..='⋿' | '─'..='◿' => LIKELY / 2,
        _ => -2 * LIKELY,
    }
}

/// Each code page has its most used characters in one stretch.
fn is_everyday(character: char, encoding: &'static Encoding) -> bool {
    let mut buffer = [0; 4];
    match *encoding.encode(character.encode_utf8(&mut buffer)).0 {
        [lead, _] if encoding == SHIFT_JIS => (0x82..=0x98).contains(&lead),
        [lead, _] if encoding == BIG5 => (0xa4..=0xc6).contains(&lead),
        [lead, trail] if encoding == EUC_KR => (0xb0..=0xc8).contains(&lead) && trail >= 0xa1,
        [lead, trail] => (0xb0..=0xd7).contains(&lead) && trail >= 0xa1,
        _ => false,
    }
}
