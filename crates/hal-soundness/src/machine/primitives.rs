//! The library's predicates that have no clauses.

use hal_db::{File, FileOrigin};
use hal_hir::Literal;
use hal_types::{ConstructorId, Ty, TypeId};

use super::calls::{Args, Return, Target};
use super::heap::{Cell, Value};
use super::{Flow, Machine, Signal, Stop};

/// An argument of a primitive.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
enum Datum {
    New,
    Int(i64),
    Float(f64),
    Char(char),
    Text(String),
    Chars(Vec<char>),
}

use Datum::{Char, Chars, Float, Int, New, Text};

/// For each solution, the values of the new arguments.
type Solutions = Vec<Vec<Datum>>;

impl<'a> Machine<'a> {
    pub fn call_primitive(&mut self, target: &Target, inputs: &Args, done: Return<'_, 'a>) -> Flow {
        let signature = self.code.signature(target.pred);
        let name = signature.name.as_str();
        let origin = File::of(target.pred.module).origin(self.code.db);
        if !matches!(origin, FileOrigin::Library(it) if !["fd", "simplex"].contains(it)) {
            return Err(Signal::Stop(Stop::External(name.into())));
        }
        let solutions = match (name, inputs) {
            ("error" | "throw", _) => return Err(Signal::Stop(Stop::Error)),
            ("var", [Some(value)]) => test(self.is_unbound(*value)),
            ("nonvar", [Some(value)]) => test(!self.is_unbound(*value)),
            ("===", [Some(left), Some(right)]) => test(self.are_identical(*left, *right)),
            _ => {
                let data = inputs.iter().map(|input| input.map_or(New, |it| self.datum(it)));
                evaluate(name, &data.collect::<Vec<Datum>>()).ok_or(Signal::Stop(Stop::Error))?
            }
        };
        let mark = self.trail.len();
        for solution in solutions {
            self.undo(mark);
            let mut outputs = solution.into_iter();
            let results = (inputs.iter().zip(&signature.args))
                .map(|(input, ty)| input.or_else(|| Some(self.value_of(outputs.next()?, ty))));
            let results: Vec<Option<Value>> = results.collect();
            done(self, &results)?;
        }
        Ok(())
    }

    fn datum(&self, value: Value) -> Datum {
        match self.cell(value) {
            Cell::Literal(Literal::Int(number)) => Int(*number),
            Cell::Literal(Literal::Float(bits)) => Float(f64::from_bits(*bits)),
            Cell::Literal(Literal::Char(letter)) => Char(*letter),
            Cell::Literal(Literal::String(text)) => Text(text.to_string()),
            Cell::Term { args, .. } if args.is_empty() => Chars(Vec::new()),
            Cell::Term { args, .. } => match (self.datum(args[0]), self.datum(args[1])) {
                (Char(first), Chars(rest)) => Chars([&[first], &rest[..]].concat()),
                other => unreachable!("the only data is a list of characters, not {other:?}"),
            },
            _ => unreachable!("the arguments were found to be ground"),
        }
    }

    fn value_of(&mut self, datum: Datum, ty: &Ty) -> Value {
        let literal = match (datum, ty) {
            (Int(number), _) => Literal::Int(number),
            (Float(number), _) => Literal::Float((number + 0.0).to_bits()),
            (Char(letter), _) => Literal::Char(letter),
            (Text(text), _) => Literal::String(text.into()),
            (Chars(letters), Ty::Named(list, _)) => return self.list_of(&letters, *list),
            (other, _) => unreachable!("{other:?} is no result"),
        };
        self.allocate(Cell::Literal(literal))
    }

    fn list_of(&mut self, letters: &[char], ty: TypeId) -> Value {
        let empty = self.term(ConstructorId { ty, index: 0 }, &[]);
        letters.iter().rev().fold(empty, |tail, letter| {
            let head = self.allocate(Cell::Literal(Literal::Char(*letter)));
            self.term(ConstructorId { ty, index: 1 }, &[head, tail])
        })
    }
}

fn test(holds: bool) -> Solutions {
    if holds { vec![Vec::new()] } else { Vec::new() }
}

fn maybe(result: Option<Datum>) -> Solutions {
    result.into_iter().map(|datum| vec![datum]).collect()
}

/// `None` where the program stops with an error.
fn evaluate(name: &str, args: &[Datum]) -> Option<Solutions> {
    Some(match (name, args) {
        ("<" | "string_before", [a, b]) => test(a < b),
        (">", [a, b]) => test(a > b),
        ("=<", [a, b]) => test(a <= b),
        (">=", [a, b]) => test(a >= b),
        ("char_code", [New, Int(code)]) => {
            maybe(u32::try_from(*code).ok().and_then(char::from_u32).map(Char))
        }
        ("append_strings", [Text(front), New, Text(whole)]) => {
            maybe(whole.strip_prefix(front).map(|it| Text(it.into())))
        }
        ("append_strings", [New, Text(back), Text(whole)]) => {
            maybe(whole.strip_suffix(back).map(|it| Text(it.into())))
        }
        ("append_strings", [New, New, Text(whole)]) => {
            let splits = (0..=whole.len()).filter_map(|at| whole.split_at_checked(at));
            splits.map(|(front, back)| vec![Text(front.into()), Text(back.into())]).collect()
        }
        ("append_strings", [Text(front), Text(back), Text(whole)]) => {
            test(format!("{front}{back}") == *whole)
        }
        ("substring", [Text(whole), Int(start), Int(length), New]) => {
            let letters: Vec<char> = whole.chars().collect();
            let (start, length) = (usize::try_from(*start).ok(), usize::try_from(*length).ok());
            let part = start.zip(length).and_then(|(at, length)| letters.get(at..at + length));
            maybe(part.map(|it| Text(it.iter().collect())))
        }
        ("string_to_int", [Text(text), New]) => {
            maybe(text.parse().ok().filter(|_| !text.starts_with('+')).map(Int))
        }
        ("string_to_float", [Text(text), New]) => maybe(text.parse().ok().map(Float)),
        _ => maybe(Some(function(name, args)?)),
    })
}

fn function(name: &str, args: &[Datum]) -> Option<Datum> {
    Some(match (name, args) {
        ("+", [Int(a), Int(b), New]) | ("-", [New, Int(a), Int(b)]) => Int(a.checked_add(*b)?),
        ("-", [Int(a), Int(b), New] | [Int(a), New, Int(b)])
        | ("+", [New, Int(b), Int(a)] | [Int(b), New, Int(a)]) => Int(a.checked_sub(*b)?),
        ("*", [Int(a), Int(b), New]) => Int(a.checked_mul(*b)?),
        ("/" | "//", [Int(a), Int(b), New]) => Int(a.checked_div(*b)?),
        ("mod", [Int(a), Int(b), New]) => Int(a.checked_rem(*b)?.checked_add(*b)? % b),
        ("-", [Int(a), New]) => Int(a.checked_neg()?),
        ("to_float", [Int(a), New]) => Float(*a as f64),
        ("floor", [Float(a), New]) => Int(a.floor() as i64),
        ("ceiling", [Float(a), New]) => Int(a.ceil() as i64),
        ("round", [Float(a), New]) => Int(a.round() as i64),
        ("truncate", [Float(a), New]) => Int(*a as i64),
        ("char_code", [Char(letter), New]) => Int(*letter as i64),
        ("append_strings", [Text(front), Text(back), New]) => Text(format!("{front}{back}")),
        ("string_chars", [Text(text), New]) => Chars(text.chars().collect()),
        ("string_chars", [New, Chars(letters)]) => Text(letters.iter().collect()),
        ("string_length", [Text(text), New]) => Int(text.chars().count() as i64),
        ("int_to_string", [Int(a), New]) => Text(a.to_string()),
        ("float_to_string", [Float(a), New]) => Text(format!("{a:?}")),
        (_, [Float(a), New]) => Float(float_function(name, *a, None)?),
        (_, [Float(a), Float(b), New]) => Float(float_function(name, *a, Some(*b))?),
        _ => unreachable!("the library has no primitive {name}{args:?}"),
    })
}

fn float_function(name: &str, a: f64, b: Option<f64>) -> Option<f64> {
    let result = match (name, b) {
        ("+", Some(b)) => a + b,
        ("-", Some(b)) => a - b,
        ("*", Some(b)) => a * b,
        ("/", Some(b)) => a / b,
        ("//", Some(b)) => (a / b).trunc(),
        ("mod", Some(b)) => a - b * (a / b).floor(),
        ("pow", Some(b)) => a.powf(b),
        ("atan2", Some(b)) => a.atan2(b),
        ("-", None) => -a,
        ("sqrt", None) => a.sqrt(),
        ("exp", None) => a.exp(),
        ("ln", None) => a.ln(),
        ("sin", None) => a.sin(),
        ("cos", None) => a.cos(),
        _ => unreachable!("the library has no primitive {name} on floats"),
    };
    result.is_finite().then_some(result)
}
