//! A file's text, with what it takes to write it back in the form it was saved in.

mod code_page;

use std::collections::HashSet;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A decoded document.
#[derive(Debug)]
pub struct Source {
    /// UTF-8, without a byte-order mark, and with the line ends as they were saved.
    pub text: String,
    encoding: Encoding,
    has_byte_order_mark: bool,
    /// The characters that may have been misread, where the encoding had to be guessed.
    doubtful: HashSet<char>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    CodePage(&'static encoding_rs::Encoding),
    /// UTF-8 with stray bytes, of which the first is on this line.
    Mixed {
        line: usize,
    },
}

const BYTE_ORDER_MARK: &str = "\u{feff}";

impl Source {
    /// Decodes the bytes of a document, program, config or baseline, or says why it cannot.
    pub fn decode(bytes: Vec<u8>) -> Result<Self, String> {
        let utf16 = match bytes.as_slice() {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return Err("the file is in UTF-32; save it as UTF-8".into());
            }
            [0xff, 0xfe, ..] => Some(Encoding::Utf16Le),
            [0xfe, 0xff, ..] => Some(Encoding::Utf16Be),
            _ => unmarked_utf16(&bytes),
        };
        if let Some(encoding) = utf16 {
            let decoder = if encoding == Encoding::Utf16Le {
                UTF_16LE
            } else {
                UTF_16BE
            };
            let text = decoder.decode_without_bom_handling_and_without_replacement(&bytes);
            let text = text.ok_or("the file starts as UTF-16, but is damaged or cut short")?;
            return Ok(Self::new(text.into_owned(), encoding));
        }
        match String::from_utf8(bytes) {
            Ok(text) => Ok(Self::new(text, Encoding::Utf8)),
            Err(error) if error.as_bytes().contains(&0) => {
                Err("the file is not text: it holds zero bytes, and is not UTF-8 or UTF-16".into())
            }
            Err(error) => Ok(Self::guessed(error.as_bytes())),
        }
    }

    /// A text that never was a file.
    pub(super) fn from_text(text: &str) -> Self {
        Self::new(text.to_owned(), Encoding::Utf8)
    }

    fn new(mut text: String, encoding: Encoding) -> Self {
        let has_byte_order_mark = text.starts_with(BYTE_ORDER_MARK);
        if has_byte_order_mark {
            text.drain(..BYTE_ORDER_MARK.len());
        }
        Self {
            text,
            encoding,
            has_byte_order_mark,
            doubtful: HashSet::new(),
        }
    }

    /// The likeliest reading of bytes that are not valid UTF-8.
    fn guessed(bytes: &[u8]) -> Self {
        let (mut characters, mut strays) = (0, 0);
        for chunk in bytes.utf8_chunks() {
            characters += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
            strays += chunk.invalid().len();
        }
        let is_surely_utf8 =
            characters > 4 * strays || bytes.starts_with(BYTE_ORDER_MARK.as_bytes());
        let (text, encoding, is_doubtful) =
            match code_page::double_byte(bytes).filter(|_| !is_surely_utf8) {
                Some(guess) => (guess.text, guess.encoding, guess.is_doubtful),
                None if is_surely_utf8 || characters >= strays => return Self::mixed(bytes),
                None => match code_page::other_alphabet(bytes) {
                    Some(guess) => (guess.text, guess.encoding, guess.is_doubtful),
                    // Windows-1252 maps every byte to a character, so even a wrong guess is written
                    // back unchanged.
                    None => {
                        let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
                        (
                            text.into_owned(),
                            WINDOWS_1252,
                            code_page::has_foreign_words(bytes),
                        )
                    }
                },
            };
        let doubtful = text
            .chars()
            .filter(|c| is_doubtful && !c.is_ascii())
            .collect();
        Self {
            doubtful,
            ..Self::new(text, Encoding::CodePage(encoding))
        }
    }

    /// UTF-8 into which someone has pasted Windows-1252.
    fn mixed(bytes: &[u8]) -> Self {
        let (mut text, mut doubtful) = (String::new(), HashSet::new());
        for chunk in bytes.utf8_chunks() {
            let stray = WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
            doubtful.extend(stray.chars());
            text.extend([chunk.valid(), &stray]);
        }
        let line = 1 + bytes
            .utf8_chunks()
            .next()
            .map_or(0, |first| first.valid().matches('\n').count());
        Self {
            doubtful,
            ..Self::new(text, Encoding::Mixed { line })
        }
    }

    /// The bytes of a file with `text` in this one's encoding, or why there are none.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, String> {
        let mark = if self.has_byte_order_mark {
            BYTE_ORDER_MARK
        } else {
            ""
        };
        let units = mark.encode_utf16().chain(text.encode_utf16());
        match self.encoding {
            Encoding::Utf8 => Ok([mark, text].concat().into_bytes()),
            Encoding::Utf16Le => Ok(units.flat_map(u16::to_le_bytes).collect()),
            Encoding::Utf16Be => Ok(units.flat_map(u16::to_be_bytes).collect()),
            Encoding::CodePage(page) => {
                let is_missing =
                    |c: &char| !c.is_ascii() && page.encode(c.encode_utf8(&mut [0; 4])).2;
                match text.chars().find(is_missing) {
                    None => Ok(page.encode(text).0.into_owned()),
                    Some(missing) => Err(format!(
                        "the file is in {}, which has no {missing:?}; save it as UTF-8",
                        page.name()
                    )),
                }
            }
            Encoding::Mixed { line } => Err(format!(
                "the file mixes UTF-8 with another encoding on line {line}; save it as UTF-8"
            )),
        }
    }

    /// The encoding that was guessed, if `excerpt` has a character that the guess may have got
    /// wrong.
    pub(super) fn doubt_about(&self, excerpt: &str) -> Option<&'static str> {
        let is_doubtful =
            !self.doubtful.is_empty() && excerpt.chars().any(|c| self.doubtful.contains(&c));
        is_doubtful.then(|| match self.encoding {
            Encoding::CodePage(page) => page.name(),
            _ => WINDOWS_1252.name(),
        })
    }
}

/// Detects UTF-16 without a byte-order mark, by the zero byte in each ASCII character.
fn unmarked_utf16(bytes: &[u8]) -> Option<Encoding> {
    let (units, _) = bytes[..bytes.len().min(4096)].as_chunks::<2>();
    let zeros = |side: usize| units.iter().filter(|unit| unit[side] == 0).count();
    let is_high_side =
        |side: usize| zeros(side) * 3 > units.len() && zeros(side) > zeros(1 - side) * 8;
    if !bytes.len().is_multiple_of(2) {
        None
    } else if is_high_side(1) {
        Some(Encoding::Utf16Le)
    } else {
        is_high_side(0).then_some(Encoding::Utf16Be)
    }
}
