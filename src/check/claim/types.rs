//! What the type words of signatures stand for.

use crate::check::Target;
use crate::interpreter::Type;
use crate::spec::claim::{self, Shape, Slot, UsualType};

/// What `word` means in the target's language, or failing that, in most languages.
pub fn type_named(target: &Target, word: &str) -> Option<Type> {
    target
        .interpreter
        .type_named(word)
        .or_else(|| usual_type(word))
}

/// What `word` means in most languages.
pub fn usual_type(word: &str) -> Option<Type> {
    Some(match claim::usual_type(word)? {
        UsualType::Any => Type::Any,
        UsualType::Nil => Type::Nil,
        UsualType::Bool => Type::Bool,
        UsualType::Int => Type::Int,
        UsualType::Ratio => Type::Ratio,
        UsualType::Float => Type::Float,
        UsualType::Number => Type::number(),
        UsualType::Str => Type::Str,
        UsualType::List => Type::list(),
        UsualType::Matrix => Type::List(Type::List(Type::number().into()).into()),
        UsualType::Map => Type::Map,
        UsualType::Code => Type::Code,
    })
}

/// What each type word means.
type Vocabulary<'v> = &'v dyn Fn(&str) -> Option<Type>;

/// The type that `slot` states, if it states one. An error is a word that names no type.
pub fn of_slot<'a>(target: &Target, slot: &'a Slot) -> Result<Option<Type>, &'a str> {
    of_slot_with(&|word| type_named(target, word), slot)
}

pub fn of_shape<'a>(target: &Target, shape: &'a Shape) -> Result<Option<Type>, &'a str> {
    of_shape_with(&|word| type_named(target, word), shape)
}

pub fn of_slot_with<'a>(named: Vocabulary, slot: &'a Slot) -> Result<Option<Type>, &'a str> {
    match (&slot.shape, &slot.name) {
        (Shape::Unstated, Some(word)) => Ok(named(word)),
        (shape, _) => of_shape_with(named, shape),
    }
}

fn of_shape_with<'a>(named: Vocabulary, shape: &'a Shape) -> Result<Option<Type>, &'a str> {
    Ok(match shape {
        Shape::Unstated | Shape::Formula(_) => None,
        Shape::Type(word) => Some(named(word).ok_or(word.as_str())?),
        Shape::Converted(shape) => of_shape_with(named, shape)?,
        Shape::Function => Some(Type::Code),
        Shape::Holding(container, content) => {
            let elements = content.iter().map(|slot| of_slot_with(named, slot));
            let elements = elements.collect::<Result<Vec<_>, _>>()?;
            match (of_shape_with(named, container)?, &elements[..]) {
                (Some(list), [Some(element)]) if is_within(&Type::list(), &list) => {
                    Some(Type::List(element.clone().into()))
                }
                (container, _) => container,
            }
        }
        Shape::OneOf(choices) => {
            let types = choices.iter().map(|slot| of_slot_with(named, slot));
            types.collect::<Result<Option<_>, _>>()?.map(Type::OneOf)
        }
    })
}

/// The word by which `slot` states its type.
pub fn word_of<'a>(target: &Target, slot: &'a Slot) -> Option<&'a str> {
    let mut shape = &slot.shape;
    while let Shape::Converted(inner) | Shape::Holding(inner, _) = shape {
        shape = inner;
    }
    match shape {
        Shape::Type(word) => Some(word),
        Shape::Unstated => (slot.name.as_deref()).filter(|it| type_named(target, it).is_some()),
        _ => None,
    }
}

/// Whether every value of `inner` is one of `outer`.
pub fn is_within(inner: &Type, outer: &Type) -> bool {
    match (inner, outer) {
        (_, Type::Any) => true,
        (Type::OneOf(choices), _) => choices.iter().all(|it| is_within(it, outer)),
        (_, Type::OneOf(choices)) => choices.iter().any(|it| is_within(inner, it)),
        (Type::List(inner), Type::List(outer)) => is_within(inner, outer),
        _ => inner == outer,
    }
}

/// Whether two types have more in common than the empty list.
pub fn overlap(one: &Type, another: &Type) -> bool {
    intersection(one, another).is_some()
}

/// The values that two types share, if any.
pub fn intersection(one: &Type, another: &Type) -> Option<Type> {
    match (one, another) {
        (Type::Any, other) | (other, Type::Any) => Some(other.clone()),
        (Type::OneOf(choices), other) | (other, Type::OneOf(choices)) => {
            let mut shared: Vec<Type> = choices
                .iter()
                .filter_map(|it| intersection(it, other))
                .collect();
            shared.dedup();
            (!shared.is_empty()).then_some(Type::OneOf(shared))
        }
        (Type::List(one), Type::List(another)) => {
            Some(Type::List(intersection(one, another)?.into()))
        }
        _ => (one == another).then(|| one.clone()),
    }
}

/// Whether `slot` states a type that rules anything out.
pub fn is_typed(target: &Target, slot: &Slot) -> bool {
    matches!(of_slot(target, slot), Ok(Some(of)) if of != Type::Any)
}
