//! Sets of characters.

/// The first and the last of some consecutive code points.
pub type Span = (u32, u32);

pub const DIGIT: &[Span] = &[(0x30, 0x39)];
pub const WORD: &[Span] = &[(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)];
pub const LINE_END: &[Span] = &[(0x0A, 0x0A), (0x0D, 0x0D), (0x2028, 0x2029)];
pub const SPACE: &[Span] = &[
    (0x09, 0x0D),
    (0x20, 0x20),
    (0xA0, 0xA0),
    (0x1680, 0x1680),
    (0x2000, 0x200A),
    (0x2028, 0x2029),
    (0x202F, 0x202F),
    (0x205F, 0x205F),
    (0x3000, 0x3000),
    (0xFEFF, 0xFEFF),
];

#[derive(Default)]
pub struct Class {
    /// A bit for each ASCII character, which spares those the search.
    ascii: u128,
    /// Ascending, and apart from each other.
    spans: Vec<Span>,
}

impl Class {
    /// The characters in any of `spans`, or if `negated`, in none.
    pub fn new(mut spans: Vec<Span>, negated: bool) -> Self {
        spans.sort_unstable();
        spans.dedup_by(|later, earlier| {
            let overlaps = later.0 <= earlier.1;
            if overlaps {
                earlier.1 = earlier.1.max(later.1);
            }
            overlaps
        });
        if negated {
            spans = complement(&spans);
        }
        let codes = spans.iter().flat_map(|&(low, high)| low..=high.min(0x7F));
        let ascii = codes.fold(0, |bits, code| bits | 1 << code);
        Self { ascii, spans }
    }

    #[inline]
    pub fn contains(&self, character: char) -> bool {
        let code = u32::from(character);
        if character.is_ascii() {
            return (self.ascii >> code) & 1 == 1;
        }
        let place = self.spans.partition_point(|&(_, high)| high < code);
        self.spans.get(place).is_some_and(|&(low, _)| low <= code)
    }
}

/// The gaps between ascending `spans`.
pub fn complement(spans: &[Span]) -> Vec<Span> {
    let (mut gaps, mut next) = (Vec::new(), 0);
    for &(low, high) in spans {
        gaps.extend((next < low).then(|| (next, low - 1)));
        next = high + 1;
    }
    gaps.push((next, u32::MAX));
    gaps
}
