//! Errors as values: throwing an ERR, and catching a fault as one.

use std::rc::Rc;

use super::value::{Outcome, Value};
use crate::runtime::{Fault, Meter, Result};

/// The kind of an error that has no kind of its own.
pub const GENERAL: &str = "_";
/// Raising an error takes about as long as this many steps, since its message shows the operands.
const CATCH_STEPS: usize = 100;

/// What an ERR holds.
pub struct Error {
    pub kind: String,
    pub message: String,
}

impl Error {
    pub fn new(kind: &str, message: &str) -> Rc<Self> {
        Rc::new(Self {
            kind: kind.to_owned(),
            message: message.to_owned(),
        })
    }

    pub fn thrown(&self) -> Fault {
        raise(&self.kind, &self.message)
    }
}

impl Outcome {
    /// Catches the error of `result`, unless it is one that ends a program whatever it does.
    pub fn of(result: Result<Value>, meter: &mut Meter) -> Result<Rc<Self>> {
        match result {
            Ok(value) => Ok(Self::success(value)),
            Err(fault) => catch(fault, meter).map(Self::failure),
        }
    }

    /// The value, or the error thrown again.
    pub fn get(&self) -> Result<Value> {
        match &*self.content {
            Value::Err(error) if !self.succeeded => Err(error.thrown()),
            value => Ok(value.clone()),
        }
    }
}

/// The ERR that a program sees for `fault`, if it may catch it.
pub fn catch(fault: Fault, meter: &mut Meter) -> Result<Rc<Error>> {
    let (kind, message) = match fault.caught_form() {
        Some((kind, message)) => (&**kind, &**message),
        None if fault.is_catchable() => (GENERAL, fault.cause()),
        None => return Err(fault),
    };
    meter.charge(CATCH_STEPS)?;
    meter.allocate::<u8>(kind.len() + message.len())?;
    Ok(Error::new(kind, message))
}

/// A copy of `fault` to keep. A program chooses how long its message is, so that is paid for.
#[cold]
pub fn copy_of(fault: &Fault, meter: &mut Meter) -> Fault {
    let size = fault
        .caught_form()
        .map_or(0, |(kind, message)| kind.len() + message.len());
    match meter.allocate::<u8>(size + fault.cause().len()) {
        Err(limit) if fault.is_catchable() => limit,
        _ => fault.clone(),
    }
}

#[cold]
pub fn raise(kind: &str, message: &str) -> Fault {
    Fault::new(message).caught_as(kind, message)
}

#[cold]
pub fn underflow(needed: usize, found: usize) -> Fault {
    Fault::underflow(needed, found).caught_as("ST_LEN", &format!("stack length < {needed}"))
}

#[cold]
pub fn unknown_command(name: &str) -> Fault {
    Fault::unknown_word(name).caught_as("FN", &format!("unknown fn \"{name}\""))
}

/// The depth limit is the one limit that a program can catch.
#[cold]
pub fn overflow(limit: Fault) -> Fault {
    limit.caught_as("REC", "stack overflow")
}

/// `operation` has no result. A person is told why; a program sees only which one failed.
#[cold]
pub fn undefined(operation: &str, why: &str) -> Fault {
    let message = format!("bad {operation}");
    Fault::new(format!("{message}: {why}")).caught_as("MATH", &message)
}
