//! The words by which references name types.

use crate::words::{Words, is_among};

/// What a type word means in most languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UsualType {
    Any,
    Nil,
    Bool,
    Int,
    Ratio,
    Float,
    Number,
    Str,
    List,
    Matrix,
    Map,
    Code,
}

const USUAL_TYPES: [(UsualType, Words); 12] = [
    (UsualType::Any, "any val value"),
    (UsualType::Nil, "nil null none undefined"),
    (UsualType::Bool, "bool boolean"),
    (UsualType::Int, "int integer"),
    (UsualType::Ratio, "frac fraction ratio rational"),
    (UsualType::Float, "float double real"),
    (UsualType::Number, "num number"),
    (UsualType::Str, "str string text"),
    (UsualType::List, "arr array list lst vector"),
    (UsualType::Matrix, "matrix"),
    (UsualType::Map, "map dict dictionary"),
    (
        UsualType::Code,
        "block code fn fun func function lambda quot quotation quote",
    ),
];

/// Type words that mean something else in each language. They show that a line is a signature, but
/// no operand can be made from them.
const OTHER_TYPES: Words = "atom byte bytes char item iterable nat object seq sequence set sym \
    symbol table tuple uint void i32 i64 u32 u64 f32 f64 int64 uint64";

pub fn usual_type(word: &str) -> Option<UsualType> {
    let mut rows = USUAL_TYPES.iter();
    rows.find(|(_, words)| is_among(word, words))
        .map(|row| row.0)
}

pub fn is_type_word(word: &str) -> bool {
    usual_type(word).is_some() || is_among(word, OTHER_TYPES)
}
