//! An input and its result in a description, outside any code span: `(e.g. 20 -> [2 0 1])`.

use super::is_value;
use super::rules::PAIR_IN_DESCRIPTION;
use crate::spec::Comparison;
use crate::spec::markdown::{Piece, PieceKind};
use crate::spec::notation::table::labelled;
use crate::spec::notation::value::literal_length;
use crate::spec::notation::{Found, ResultPlace};
use crate::spec::text::strip_arrow;

pub fn read(text: &str, piece: &Piece, builtin: &str, place: &ResultPlace) -> Option<Found> {
    let source = (piece.kind == PieceKind::Text).then(|| &text[piece.range.clone()])?;
    let (_, after) = (source.split_once("e.g. ")).or_else(|| source.split_once("eg. "))?;
    let offset = |rest: &str| piece.range.end - rest.len();

    let from_input = after.trim_start();
    let (input, rest) = from_input.split_at(literal_length(from_input)?);
    let from_result = strip_arrow(rest.trim_start())?.trim_start();
    let result = from_result.trim_end().trim_end_matches([')', '.']);
    let result_range = offset(from_result)..offset(from_result) + result.len();
    (is_value(input) && is_value(result)).then(|| Found {
        range: offset(from_input)..result_range.end,
        result_range,
        code: format!("{input} {builtin}"),
        operands: vec![input.to_owned()],
        expected: labelled(result.to_owned()),

        place: place.clone(),
        ..Found::by(&PAIR_IN_DESCRIPTION, Comparison::default())
    })
}
