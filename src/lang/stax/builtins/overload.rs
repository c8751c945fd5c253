//! How an overload is declared, and how its operands and results travel.

use std::rc::Rc;

use dashu::rational::RBig;

use crate::interpreter::Builtin;
use crate::lang::stax::array::Array;
use crate::lang::stax::code::{Block, Body};
use crate::lang::stax::machine::{Flow, Machine, Stop};
use crate::lang::stax::number;
use crate::lang::stax::value::{Kind, Value};
use crate::runtime::Int;

/// Makes a topic's `OVERLOADS`, from one declaration each.
///
/// ```text
/// overloads! { |machine, meter, rest|
///     "%" (a: arr) => a.len();
///     "c" [any] => machine.peek()?;
/// }
/// ```
///
/// Operands stand deepest first. Those in parentheses are popped for the body, by the method of
/// [`Operands`] that the type word names; with square brackets the body fetches them itself. The
/// body may use the machine or its meter, and the code after the instruction. It gives [`Results`].
macro_rules! overloads {
    (|$machine:ident, $meter:ident, $rest:ident| $($name:literal $operands:tt => $body:expr;)+) => {
        pub(super) const OVERLOADS: &[super::overload::Overload] = &[$(
            super::overload::Overload::new($name, overloads!(@words $operands), |$machine, $rest| {
                overloads!(@pop $machine $operands);
                let $meter = &mut $machine.host.meter;
                // Avoids warnings of unused variables, since most bodies use neither.
                let _ = (&$meter, $rest);
                let results = $body;
                super::overload::Results::push_onto(results, &mut $machine.stack)
            })
        ),+];
    };
    (@words ($($operand:tt: $word:ident),*)) => { stringify!($($word)*) };
    (@words [$($word:ident)*]) => { stringify!($($word)*) };
    (@pop $machine:ident ($operand:tt: $word:ident $(, $($later:tt)*)?)) => {
        overloads!(@pop $machine ($($($later)*)?));
        let $operand = super::overload::Operands($machine).$word()?;
    };
    (@pop $machine:ident $none:tt) => {};
}

/// The number of [`Kind`]s.
pub const KINDS: usize = Kind::Missing as usize + 1;

pub struct Overload {
    pub name: &'static str,
    /// A type word for each operand, deepest first, with spaces between.
    pub operands: &'static str,
    pub arity: usize,
    pub body: fn(&mut Machine, Body<'_>) -> Flow,
    /// The kinds that the top two values may have, a bit each. They alone choose the overload;
    /// deeper operands are checked as they are popped.
    top: u8,
    second: u8,
}

impl Overload {
    pub const fn new(
        name: &'static str,
        operands: &'static str,
        body: fn(&mut Machine, Body<'_>) -> Flow,
    ) -> Self {
        let (mut arity, mut second, mut top) = (0, u8::MAX, u8::MAX);
        let (mut rest, mut at_word) = (operands.as_bytes(), true);
        while let [first, later @ ..] = rest {
            if at_word {
                (arity, second, top) = (arity + 1, top, kinds_named(rest));
            }
            (rest, at_word) = (later, *first == b' ');
        }
        Self {
            name,
            operands,
            arity,
            body,
            top,
            second,
        }
    }

    pub fn builtin(&self) -> Builtin {
        Builtin::overload(self.name, self.operands)
    }

    pub const fn accepts(&self, top: usize, second: usize) -> bool {
        (self.top >> top) & (self.second >> second) & 1 == 1
    }

    /// Which of two overloads runs where both fit. A tie does not compile.
    pub const fn is_narrower_than(&self, other: &Self) -> bool {
        assert!(self.breadth() != other.breadth(), "{}", self.name);
        self.breadth() < other.breadth()
    }

    const fn breadth(&self) -> u32 {
        self.top.count_ones() * self.second.count_ones()
    }
}

/// The kinds that the first type word in `words` stands for.
const fn kinds_named(words: &[u8]) -> u8 {
    const fn bit(kind: Kind) -> u8 {
        1 << kind as u8
    }
    match words {
        [b'i', b'n', b't', ..] => bit(Kind::Int),
        [b'f', b'r', ..] => bit(Kind::Frac),
        [b'f', b'l', ..] | [b'i', b'n', b'f', ..] => bit(Kind::Float),
        [b'n', ..] => bit(Kind::Int) | bit(Kind::Frac) | bit(Kind::Float),
        [b'a', b'r', ..] => bit(Kind::Arr),
        [b'b', ..] => bit(Kind::Block),
        [b'a', b'n', ..] => bit(Kind::Missing) - 1,
        _ => panic!("unknown type word"),
    }
}

/// Pops operands: a method for each type word.
pub struct Operands<'a>(pub &'a mut Machine);

macro_rules! operand_types {
    ($($word:ident -> $type:ty: $pattern:pat => $operand:expr;)+) => {
        impl Operands<'_> {$(
            #[inline]
            pub fn $word(self) -> Flow<$type> {
                let operand = self.0.pop()?;
                number::pay_reading(&operand, self.0.meter())?;
                match operand {
                    $pattern => Ok($operand),
                    _ => Err(Stop::Mismatch),
                }
            }
        )+}
    };
}

operand_types! {
    int -> Int: Value::Int(int) => int;
    frac -> Rc<RBig>: Value::Frac(frac) => frac;
    float -> f64: Value::Float(float) => float;
    inf -> f64: Value::Float(f64::INFINITY) => f64::INFINITY;
    num -> Value: number @ (Value::Int(_) | Value::Frac(_) | Value::Float(_)) => number;
    arr -> Array: Value::Arr(array) => array;
    block -> Block: Value::Block(block) => block;
}

impl Operands<'_> {
    #[inline]
    pub fn any(self) -> Flow<Value> {
        self.0.pop()
    }
}

/// What the body of an overload gives: values to push, deepest first, or the reason to stop.
pub trait Results {
    fn push_onto(self, stack: &mut Vec<Value>) -> Flow;
}

impl Results for () {
    #[inline]
    fn push_onto(self, _stack: &mut Vec<Value>) -> Flow {
        Ok(())
    }
}

impl Results for Stop {
    #[inline]
    fn push_onto(self, _stack: &mut Vec<Value>) -> Flow {
        Err(self)
    }
}

impl<T: Into<Value>> Results for T {
    #[inline]
    fn push_onto(self, stack: &mut Vec<Value>) -> Flow {
        stack.push(self.into());
        Ok(())
    }
}

impl<T: Results> Results for Option<T> {
    #[inline]
    fn push_onto(self, stack: &mut Vec<Value>) -> Flow {
        self.map_or(Ok(()), |results| results.push_onto(stack))
    }
}

impl<A: Results, B: Results> Results for (A, B) {
    #[inline]
    fn push_onto(self, stack: &mut Vec<Value>) -> Flow {
        self.0.push_onto(stack)?;
        self.1.push_onto(stack)
    }
}

impl<const N: usize> Results for [Value; N] {
    #[inline]
    fn push_onto(self, stack: &mut Vec<Value>) -> Flow {
        stack.extend(self);
        Ok(())
    }
}
