//! Chooses an overload by the types on the stack, and hands its body the operands.

use std::borrow::Cow;
use std::rc::Rc;

use crate::interpreter::Builtin;
use crate::lang::ostrich::block::Block;
use crate::lang::ostrich::item::Item;
use crate::lang::ostrich::machine::Machine;
use crate::lang::ostrich::number::Number;
use crate::lang::ostrich::value::Value;
use crate::runtime::{self, Fault, Int, Result};

/// Defines `word`, which finds a builtin by its character.
///
/// Each overload is `Matching? (operand: type, ...) => body;` and the first that fits is taken. The
/// body gets the machine and each operand as the [`Operand`] that it asks for, and returns
/// [`Results`].
macro_rules! builtins {
    ($($name:literal {
        $($($matching:ident)? ($($operand:ident: $type:ident),*) => $body:expr;)+
    })+) => {
        pub fn word(symbol: char) -> Option<&'static Word> {
            match symbol {
                $($name => {
                    const NAME: &str = concat!($name);
                    const OVERLOADS: &[Overload] =
                        &[$(builtins!(@overload $($matching)? ($($type)*))),+];
                    Some(&Word {
                        name: NAME,
                        overloads: OVERLOADS,
                        run: |machine| {
                            $({
                                const OVERLOAD: Overload =
                                    builtins!(@overload $($matching)? ($($type)*));
                                if let Some(order) = OVERLOAD.fit(&machine.stack) {
                                    return dispatch::apply::<{ OVERLOAD.arity() }, _>(
                                        machine,
                                        NAME,
                                        order,
                                        |machine, [$($operand),*]| {
                                            $body(machine, $(dispatch::operand($operand)?),*)
                                        },
                                    );
                                }
                            })+
                            Err(dispatch::no_overload(NAME, OVERLOADS, &machine.stack))
                        },
                    })
                })+
                _ => None,
            }
        }
    };
    (@overload ($($type:ident)*)) => {
        builtins!(@overload Exact ($($type)*))
    };
    (@overload $matching:ident ($($type:ident)*)) => {
        Overload {
            matching: dispatch::Matching::$matching,
            types: const { &[$(dispatch::Types::named(stringify!($type))),*] },
            type_words: concat!($(stringify!($type), " "),*).trim_ascii_end(),
        }
    };
}
pub(super) use builtins;

/// A builtin with all its overloads.
#[derive(Debug)]
pub struct Word {
    pub(super) name: &'static str,
    pub(super) overloads: &'static [Overload],
    pub(super) run: fn(&mut Machine) -> Result<()>,
}

impl Word {
    #[inline]
    pub fn call(&self, machine: &mut Machine, watching: bool) -> Result<()> {
        if watching {
            self.call_watched(machine)
        } else {
            (self.run)(machine)
        }
    }

    #[cold]
    fn call_watched(&self, machine: &mut Machine) -> Result<()> {
        let fits = |overload: &&Overload| overload.fit(&machine.stack).is_some();
        match self.overloads.iter().find(fits) {
            Some(overload) => {
                runtime::watched(machine, &self.listed(overload), overload.arity(), self.run)
            }
            None => Err(no_overload(self.name, self.overloads, &machine.stack)),
        }
    }

    pub(super) fn listed(&self, overload: &Overload) -> Builtin {
        match overload.type_words {
            "" => Builtin::new(self.name),
            words => Builtin::overload(self.name, words),
        }
    }
}

#[derive(Debug)]
pub struct Overload {
    pub matching: Matching,
    /// Deepest first.
    pub types: &'static [Types],
    pub type_words: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub enum Matching {
    Exact,
    /// The two operands may come in the other order too.
    EitherOrder,
    /// One operand may be of a lower rank, and the body coerces it.
    Coercing,
}

/// The order of the operands on the stack, relative to the order that an overload declares.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Same,
    Swapped,
}

impl Overload {
    pub const fn arity(&self) -> usize {
        self.types.len()
    }

    /// Inlined into each word with `self` a constant, this comes down to a few tests of tags.
    #[inline(always)]
    pub fn fit(&self, stack: &[Value]) -> Option<Order> {
        let operands = &stack[stack.len().checked_sub(self.arity())?..];
        let mut pairs = self.types.iter().zip(operands);
        let fits = match self.matching {
            Matching::Coercing => {
                pairs.clone().any(|(types, value)| types.contains(value))
                    && pairs.all(|(types, value)| types.and_lower().contains(value))
            }
            _ => pairs.all(|(types, value)| types.contains(value)),
        };
        match (self.matching, self.types, operands) {
            _ if fits => Some(Order::Same),
            (Matching::EitherOrder, [first, second], [under, top]) => {
                (first.contains(top) && second.contains(under)).then_some(Order::Swapped)
            }
            _ => None,
        }
    }

    fn described(&self) -> Cow<'static, str> {
        match self.matching {
            Matching::EitherOrder => format!("{}, in either order", self.type_words).into(),
            Matching::Exact | Matching::Coercing => self.type_words.into(),
        }
    }
}

/// A set of types, one bit each in the order of their rank.
#[derive(Clone, Copy, Debug)]
pub struct Types(u8);

impl Types {
    const INTEGER: u8 = 1;
    const FLOAT: u8 = 1 << 1;
    const STRING: u8 = 1 << 2;
    const BLOCK: u8 = 1 << 3;
    const ARRAY: u8 = 1 << 4;

    pub const fn named(word: &str) -> Self {
        Self(match word.as_bytes() {
            b"integer" => Self::INTEGER,
            b"number" => Self::INTEGER | Self::FLOAT,
            b"string" => Self::STRING,
            b"block" => Self::BLOCK,
            b"array" => Self::ARRAY,
            b"any" => u8::MAX,
            _ => panic!("unknown type word"),
        })
    }

    #[inline]
    fn and_lower(self) -> Self {
        Self(self.0 | (self.0 - 1))
    }

    #[inline]
    fn contains(self, value: &Value) -> bool {
        let bit = match value {
            Value::Int(_) => Self::INTEGER,
            Value::Float(_) => Self::FLOAT,
            Value::Char(_) | Value::Str(_) => Self::STRING,
            Value::Block(_) => Self::BLOCK,
            Value::Array(_) => Self::ARRAY,
        };
        self.0 & bit != 0
    }
}

/// Takes `N` operands off the stack, lends them to `body`, and pushes its results.
#[inline]
pub fn apply<const N: usize, R: Results>(
    machine: &mut Machine,
    name: &str,
    order: Order,
    body: impl FnOnce(&mut Machine, &mut [Value; N]) -> Result<R>,
) -> Result<()> {
    let pop = |_| machine.stack.pop().unwrap_or(Value::FILLER);
    let mut operands: [Value; N] = std::array::from_fn(pop);
    if order == Order::Same {
        operands.reverse();
    }
    match body(machine, &mut operands) {
        Ok(results) => {
            results.push_onto(&mut machine.stack);
            for operand in &mut operands {
                operand.take().discard();
            }
            // `take` left a zero in each place, so there is nothing to drop.
            std::mem::forget(operands);
            Ok(())
        }
        Err(fault) => {
            if order == Order::Swapped {
                operands.reverse();
            }
            Err(fault.in_builtin(name, &operands))
        }
    }
}

#[cold]
pub fn no_overload(name: &str, overloads: &[Overload], stack: &[Value]) -> Fault {
    let arities = overloads.iter().map(Overload::arity);
    let (fewest, most) = (arities.clone().min(), arities.max());
    let fault = match fewest {
        Some(needed) if stack.len() < needed => Fault::underflow(needed, stack.len()),
        _ => {
            let accepted: Vec<_> = overloads.iter().map(Overload::described).collect();
            Fault::mismatch(accepted.iter().map(AsRef::as_ref))
        }
    };
    let first_shown = stack.len().saturating_sub(most.unwrap_or(0));
    fault.in_builtin(name, &stack[first_shown..])
}

/// A way for a body to see an operand.
pub trait Operand<'a>: Sized {
    fn view(value: &'a mut Value) -> Option<Self>;
}

#[inline]
pub fn operand<'a, T: Operand<'a>>(value: &'a mut Value) -> Result<T> {
    T::view(value).ok_or_else(|| Fault::new("an operand has the wrong type"))
}

impl<'a> Operand<'a> for &'a Value {
    #[inline]
    fn view(value: &'a mut Value) -> Option<Self> {
        Some(value)
    }
}

/// For a body that takes the operand over, once it can no longer fail.
impl<'a> Operand<'a> for &'a mut Value {
    #[inline]
    fn view(value: &'a mut Value) -> Option<Self> {
        Some(value)
    }
}

impl<'a> Operand<'a> for &'a Int {
    #[inline]
    fn view(value: &'a mut Value) -> Option<Self> {
        match value {
            Value::Int(int) => Some(int),
            _ => None,
        }
    }
}

impl<'a> Operand<'a> for Number<'a> {
    #[inline]
    fn view(value: &'a mut Value) -> Option<Self> {
        value.as_number()
    }
}

impl<'a> Operand<'a> for &'a Rc<Block> {
    #[inline]
    fn view(value: &'a mut Value) -> Option<Self> {
        match value {
            Value::Block(block) => Some(block),
            _ => None,
        }
    }
}

impl<'a, T: Item> Operand<'a> for &'a [T] {
    #[inline]
    fn view(value: &'a mut Value) -> Option<Self> {
        T::of(value)
    }
}

/// What a body returns for the stack: nothing, a value or two.
pub trait Results {
    fn push_onto(self, stack: &mut Vec<Value>);
}

impl Results for () {
    #[inline]
    fn push_onto(self, _: &mut Vec<Value>) {}
}

impl Results for Value {
    #[inline]
    fn push_onto(self, stack: &mut Vec<Value>) {
        stack.push(self);
    }
}

impl Results for (Value, Value) {
    #[inline]
    fn push_onto(self, stack: &mut Vec<Value>) {
        stack.push(self.0);
        stack.push(self.1);
    }
}
