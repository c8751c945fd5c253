//! Single values of a type: which a language can write, plain ones, and the least one.

use crate::check::Target;
use crate::interpreter::{Type, Value};

/// All different, and the first few descend, so that the difference or quotient of two of them is
/// informative.
const PLAIN_INTS: [i128; 8] = [7, 3, 2, 5, 1, 4, 6, 8];
const PLAIN_WORDS: [&str; 8] = ["abc", "b", "xy", "de", "f", "gh", "k", "mn"];
/// The kinds of value that a language can write.
#[derive(Clone, Debug)]
pub struct WritableTypes {
    /// Integers come first, if there are any.
    pub kinds: Vec<Type>,
    /// Whether other values can lie under the operands.
    pub has_stack: bool,
}

impl WritableTypes {
    /// `None` if the interpreter writes no values.
    pub fn of(target: &Target) -> Option<Self> {
        use Type::{Bool, Float, Int, Map, Nil, Ratio, Str};
        let mut kinds = vec![Int, Str, Type::list(), Ratio, Float, Bool, Nil, Map];
        kinds.retain(|kind| is_writable(target, kind));
        (!kinds.is_empty()).then_some(Self {
            kinds,
            has_stack: target.conventions.call.is_none(),
        })
    }

    /// Every writable type. Code is left out: the builtin would be blamed for what the code does to
    /// the stack.
    pub fn anything(&self) -> Type {
        Type::OneOf(self.kinds.clone())
    }

    /// The part of `stated` that the language can write, with nested `OneOf`s flattened.
    pub fn narrow(&self, target: &Target, stated: &Type) -> Option<Type> {
        match stated {
            Type::Any => Some(self.anything()),
            Type::OneOf(types) => {
                let narrowed = types.iter().filter_map(|it| self.narrow(target, it));
                let kinds: Vec<Type> = narrowed.flat_map(|it| choices(&it).to_vec()).collect();
                (!kinds.is_empty()).then_some(Type::OneOf(kinds))
            }
            Type::List(element) if **element != Type::Any => {
                let list = Type::List(self.narrow(target, element)?.into());
                is_writable(target, &list).then_some(list)
            }
            _ => is_writable(target, stated).then(|| stated.clone()),
        }
    }
}

fn is_writable(target: &Target, kind: &Type) -> bool {
    target.write(&plain(kind, 0, 0)).is_some()
}

pub fn choices(of: &Type) -> &[Type] {
    match of {
        Type::OneOf(kinds) => kinds,
        _ => std::slice::from_ref(of),
    }
}

/// The `nth` in a fixed series of ordinary values of type `of`. If that type is a `OneOf`, `choice`
/// picks the alternative.
pub fn plain(of: &Type, choice: usize, nth: usize) -> Value {
    let int = PLAIN_INTS[nth % PLAIN_INTS.len()];
    match of {
        Type::OneOf(kinds) if !kinds.is_empty() => plain(&kinds[choice % kinds.len()], 0, nth),
        Type::Any | Type::Int => Value::Int(int),
        Type::Bool => Value::Bool(nth.is_multiple_of(2)),
        Type::Ratio => Value::Ratio(3 * int + 1, 3),
        Type::Float => Value::Float(int as f64 + 0.25),
        Type::Str => Value::Str(PLAIN_WORDS[nth % PLAIN_WORDS.len()].to_owned()),
        Type::List(element) => {
            let places = if nth.is_multiple_of(2) {
                &[1, 4, 2][..]
            } else {
                &[2, 4]
            };
            Value::List(
                places
                    .iter()
                    .map(|at| plain(element, 0, at + nth / 2 * 3))
                    .collect(),
            )
        }
        Type::Map => Value::Map(vec![(plain(&Type::Str, 0, nth), Value::Int(int))]),
        Type::Tagged(word, content) => Value::Tagged(word.clone(), plain(content, 0, nth).into()),
        Type::Nil | Type::Code | Type::OneOf(_) => least(of),
    }
}

/// The simplest value of a type, such as zero or the empty list.
pub fn least(of: &Type) -> Value {
    match of {
        Type::OneOf(kinds) => kinds.first().map_or(Value::Nil, least),
        Type::Nil => Value::Nil,
        Type::Bool => Value::Bool(false),
        Type::Any | Type::Int => Value::Int(0),
        Type::Ratio => Value::Ratio(1, 2),
        Type::Float => Value::Float(0.0),
        Type::Str => Value::Str(String::new()),
        Type::List(_) => Value::List(Vec::new()),
        Type::Map => Value::Map(Vec::new()),
        Type::Code => Value::Code(String::new()),
        Type::Tagged(word, content) => Value::Tagged(word.clone(), least(content).into()),
    }
}
