//! KP's operators, and how each is written.

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Or,
    And,
    BitOr,
    BitAnd,
    Equal,
    NotEqual,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Shift(Shift),
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shift {
    Right,
    Left,
    AddBottom,
    AddTop,
    RemoveBottom,
    RemoveTop,
}

/// With their precedence, as in C.
pub const OPERATORS: [(&str, Operator, u8); 21] = [
    ("||", Operator::Or, 1),
    ("&&", Operator::And, 2),
    ("|", Operator::BitOr, 3),
    ("&", Operator::BitAnd, 4),
    ("==", Operator::Equal, 5),
    ("!=", Operator::NotEqual, 5),
    ("<", Operator::Less, 6),
    (">", Operator::Greater, 6),
    ("<=", Operator::AtMost, 6),
    (">=", Operator::AtLeast, 6),
    (">>", Operator::Shift(Shift::Right), 7),
    ("<<", Operator::Shift(Shift::Left), 7),
    (">/", Operator::Shift(Shift::AddBottom), 7),
    ("</", Operator::Shift(Shift::AddTop), 7),
    (">\\", Operator::Shift(Shift::RemoveBottom), 7),
    ("<\\", Operator::Shift(Shift::RemoveTop), 7),
    ("+", Operator::Add, 8),
    ("-", Operator::Subtract, 8),
    ("*", Operator::Multiply, 9),
    ("/", Operator::Divide, 9),
    ("%", Operator::Remainder, 9),
];

#[derive(Clone, Copy)]
pub enum Unary {
    Negate,
    Not,
    Complement,
}
