//! Names, strings and expressions as C writes them.

use std::fmt::Write;

use crate::ir::{Address, Binary, Function, FunctionId, Operand, Type, Unary};

/// A name from the source is kept only as a hint, after a number that makes it unique.
pub(super) fn name(id: FunctionId, function: &Function) -> String {
    let hint = function.name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' });
    format!("f{}_{}", id.index(), hint.take(40).collect::<String>())
}

/// Each function takes the depth of its call and the top of the stack before its own parameters.
pub(super) fn prototype(id: FunctionId, function: &Function) -> String {
    let mut text = format!(
        "static {} {}(uint32_t d, int64_t sp",
        result(function.signature.result),
        name(id, function)
    );
    for (index, &parameter) in function.signature.parameters.iter().enumerate() {
        let _ = write!(text, ", {} v{index}", result(Some(parameter)));
    }
    text + ")"
}

pub(super) fn result(of_type: Option<Type>) -> &'static str {
    match of_type {
        None => "void",
        Some(Type::Int) => "int64_t",
        Some(Type::Real) => "double",
    }
}

pub(super) fn quoted(bytes: impl AsRef<[u8]>) -> String {
    let mut text = String::from('"');
    for &byte in bytes.as_ref() {
        match byte {
            b'\n' => text += "\\n",
            // A question mark could start a trigraph.
            b'"' | b'\\' | b'?' => text.extend(['\\', byte.into()]),
            b' '..=b'~' => text.push(byte.into()),
            _ => _ = write!(text, "\\{byte:03o}"),
        }
    }
    text + "\""
}

pub(super) fn operand(operand: Operand) -> String {
    match operand {
        Operand::Local(local) => local.to_string(),
        Operand::Int(i64::MIN) => "INT64_MIN".into(),
        Operand::Int(value @ ..0) => format!("({value}LL)"),
        Operand::Int(value) => value.to_string(),
        Operand::Function(id) => (id.index() + 1).to_string(),
        Operand::Real(bits) => format!("rm_real({bits:#x}ULL /* {:?} */)", f64::from_bits(bits)),
    }
}

pub(super) fn address(Address { base, offset }: Address) -> String {
    if offset == 0 { operand(base) } else { binary(Binary::Add, Type::Int, base, offset.into()) }
}

pub(super) fn unary(operator: Unary, of_type: Type, value: Operand) -> String {
    let function = match (operator, of_type) {
        (Unary::Negate, Type::Int) => return binary(Binary::Subtract, of_type, 0.into(), value),
        (Unary::Negate, Type::Real) => "-",
        (Unary::Abs, Type::Int) => "rm_abs",
        (Unary::Abs, Type::Real) => "fabs",
        (Unary::ToReal, _) => "(double)",
        (Unary::Truncate, _) => "rm_truncate",
        (Unary::Arctan, _) => "atan",
        (Unary::Ln, _) => "log",
        _ => operator.name(),
    };
    format!("{function}({})", operand(value))
}

pub(super) fn binary(operator: Binary, of_type: Type, left: Operand, right: Operand) -> String {
    let left = operand(left);
    let sign = operator.sign();
    let right = operand(right);
    match (operator, of_type) {
        (Binary::Power, _) => format!("pow({left}, {right})"),
        (Binary::Add | Binary::Subtract | Binary::Multiply, Type::Int) => {
            format!("RM_WRAP({left}, {sign}, {right})")
        }
        (Binary::ShiftLeft | Binary::ShiftRight, _) => {
            format!("RM_WRAP({left}, {sign}, {right} & 63)")
        }
        (Binary::Divide, Type::Int) => format!("rm_divide({left}, {right})"),
        (Binary::Remainder, _) => format!("rm_remainder({left}, {right})"),
        _ => format!("{left} {sign} {right}"),
    }
}
