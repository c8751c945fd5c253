//! Names the type of some values in a language's own words.

use crate::check::{Target, claim};
use crate::interpreter::{Type, Value};

/// The word for values of every type.
pub const ANY: &str = "any";

/// Tried after the words in which the interpreter lists its own operands.
const COMMON_WORDS: [&str; 7] = [
    "integer", "number", "string", "list", "block", "boolean", "map",
];

/// Type words, narrowest first.
pub struct Vocabulary(Vec<(String, Type)>);

impl Vocabulary {
    pub fn of(target: &Target) -> Self {
        let builtins = target.builtins().unwrap_or_default().iter();
        let stated = builtins.filter_map(|builtin| builtin.operands.as_deref());
        let mut words: Vec<(String, Type)> = Vec::new();
        for word in stated.flat_map(str::split_whitespace).chain(COMMON_WORDS) {
            if words.iter().all(|(known, _)| known != word) {
                let meaning = claim::type_named(target, word).filter(|it| *it != Type::Any);
                words.extend(meaning.map(|meaning| (word.to_owned(), meaning)));
            }
        }
        let all: Vec<Type> = words.iter().map(|(_, meaning)| meaning.clone()).collect();
        let breadth = |wide: &Type| all.iter().filter(|it| claim::is_within(it, wide)).count();
        words.sort_by_cached_key(|(_, meaning)| breadth(meaning));
        Self(words)
    }

    /// The narrowest word for all of `values`.
    pub fn word_for<'a>(&self, values: impl Iterator<Item = &'a Value> + Clone) -> String {
        let mut words = self.0.iter();
        let word = words.find(|(_, meaning)| values.clone().all(|it| meaning.contains(it)));
        let word = word.filter(|_| values.clone().next().is_some());
        word.map_or(ANY, |(word, _)| word).to_owned()
    }
}
