//! A list with an item for each operand or result, under a label or heading such as "Inputs".

use super::super::entry::span_of;
use super::super::markdown::{Block, Container, Paragraph, plain_text};
use super::sides::{self, Side};
use super::sighting::{Place, Sighting};
use super::signature::{Form, Signature};
use crate::words::words;

/// If `blocks` start with such a label and its list: that half of a signature, and where the list
/// ends.
pub fn side_at_start(blocks: &[Block<'_>]) -> Option<(Sighting, usize)> {
    let (label, outer_end) = match blocks.first()? {
        // `Pop` and `Return` may head builtins.
        Block::Heading { inline, .. }
            if plain_text(&inline.pieces)
                .trim_end_matches(':')
                .ends_with('s') =>
        {
            (inline, usize::MAX)
        }
        Block::Paragraph(Paragraph {
            inline,
            opens: Some(Container::Item { end }),
        }) => (inline, *end),
        Block::Paragraph(Paragraph { inline, .. }) => (inline, usize::MAX),
        _ => return None,
    };
    let side = (label.range.len() < 40).then(|| Side::named(&plain_text(&label.pieces)))??;
    let (mut names, mut first_line, mut end) = (Vec::new(), None, 0);
    for block in blocks[1..]
        .iter()
        .take_while(|it| it.range().start < outer_end)
    {
        match block {
            _ if block.range().start < end => {}
            Block::Paragraph(Paragraph {
                inline,
                opens: Some(Container::Item { end: item_end }),
            }) => {
                let line = inline.lines().next()?;
                first_line.get_or_insert(span_of(line));
                let text = plain_text(line);
                // An item that is only words is some value.
                let name = words(&text).next().filter(|_| line[0].is_code());
                names.push(
                    if sides::content(&text).is_empty() {
                        ""
                    } else {
                        name.unwrap_or("_")
                    }
                    .to_owned(),
                );
                end = *item_end;
            }
            _ => break,
        }
    }
    let text = match side {
        Side::Takes => sides::joined(&names.join(", "), "…"),
        Side::Gives => sides::joined("…", &names.join(", ")),
    };
    let signature = Signature::new(Form::Fields, &text, false);
    Some((Sighting::of(first_line?, Place::Item, Some(signature)), end))
}
