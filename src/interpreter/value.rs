//! Values and types as claims see them, apart from any one language.

/// An operand to generate, or a result to judge.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The absent value.
    Nil,
    /// A truth value, in a language that has a type for them.
    Bool(bool),
    /// An integer.
    Int(i128),
    /// An integer too large for [`Int`](Self::Int), in decimal.
    BigInt(String),
    /// A fraction in lowest terms: numerator, positive denominator.
    Ratio(i128, i128),
    /// A float, or a number that fits none of the exact forms.
    Float(f64),
    /// A string.
    Str(String),
    /// A list.
    List(Vec<Value>),
    /// A map's entries, in order.
    Map(Vec<(Value, Value)>),
    /// A block or function, as its source without the brackets.
    Code(String),
    /// A value of a type of the language's own: the type's word, and what it holds.
    Tagged(String, Box<Value>),
}

/// A set of values: what a type word in a signature stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Type {
    /// Every value.
    Any,
    /// [`Value::Nil`].
    Nil,
    /// [`Value::Bool`].
    Bool,
    /// [`Value::Int`] and [`Value::BigInt`].
    Int,
    /// [`Value::Ratio`].
    Ratio,
    /// [`Value::Float`].
    Float,
    /// [`Value::Str`].
    Str,
    /// A [`Value::List`] whose elements have this type.
    List(Box<Type>),
    /// [`Value::Map`].
    Map,
    /// [`Value::Code`].
    Code,
    /// A [`Value::Tagged`] with this word, which holds a value of this type.
    Tagged(String, Box<Type>),
    /// Any one of these.
    OneOf(Vec<Type>),
}

impl Type {
    /// An integer, a fraction or a float.
    pub fn number() -> Self {
        Self::OneOf(vec![Self::Int, Self::Ratio, Self::Float])
    }

    /// A list of anything.
    pub fn list() -> Self {
        Self::List(Box::new(Self::Any))
    }

    /// Whether `value` has this type.
    pub fn contains(&self, value: &Value) -> bool {
        match (self, value) {
            (Self::OneOf(types), _) => types.iter().any(|one| one.contains(value)),
            (Self::List(element), Value::List(items)) => {
                items.iter().all(|item| element.contains(item))
            }
            (Self::Tagged(word, inner), Value::Tagged(tag, content)) => {
                word == tag && inner.contains(content)
            }
            (Self::Any, _)
            | (Self::Nil, Value::Nil)
            | (Self::Bool, Value::Bool(_))
            | (Self::Int, Value::Int(_) | Value::BigInt(_))
            | (Self::Ratio, Value::Ratio(..))
            | (Self::Float, Value::Float(_))
            | (Self::Str, Value::Str(_))
            | (Self::Map, Value::Map(_))
            | (Self::Code, Value::Code(_)) => true,
            _ => false,
        }
    }
}
