// The layout of values, nodes and frames. The back end uses these constants, and the build script writes
// them to `layout.h` for the runtime. `docs/runtime.md` draws the picture.

macro_rules! layout {
    ($($(#[$doc:meta])* $name:ident = $value:expr;)*) => {
        $($(#[$doc])* pub const $name: u64 = $value;)*
        /// Every constant, by name.
        pub const CONSTANTS: &[(&str, u64)] = &[$((stringify!($name), $name)),*];
    };
}

layout! {
    /// A value is a word. An odd one is the integer `word >> 1`; an even one has a tag in these bits.
    TAG_MASK = 7;
    /// Points to a node that may be unevaluated: an operation, a free variable or an indirection.
    TAG_LAZY = 0;
    /// Points to a node of the first constructor with fields of its type, a closure, a float or a big integer.
    TAG_FIRST = 2;
    /// Points to a node of any later constructor with fields.
    TAG_LATER = 4;
    /// A constructor without fields or a character, held in the word itself.
    TAG_IMMEDIATE = 6;
    IMMEDIATE_SHIFT = 4;
    IMMEDIATE_CONSTRUCTOR = 6;
    IMMEDIATE_CHAR = 14;

    /// A node starts with a header, whose kind is in these bits.
    HEADER_MASK = 7;
    /// The address of the code that evaluates the node. A descriptor stands before that code.
    HEADER_CODE = 0;
    /// The node has been evaluated, and its second word is the result.
    HEADER_INDIRECTION = 1;
    /// An indirection that backtracking may undo, and whose readers therefore depend on a choice.
    HEADER_DEPENDENT = 9;
    /// `label << LABEL_SHIFT | fields << FIELDS_SHIFT | HEADER_DATA`; every field is a value.
    HEADER_DATA = 2;
    FIELDS_SHIFT = 3;
    LABEL_SHIFT = 19;
    /// `words << RAW_WORDS_SHIFT | RAW_...`; the words after it are no values.
    HEADER_RAW = 4;
    RAW_WORDS_SHIFT = 8;
    RAW_FLOAT = 4;
    /// The limbs of an integer that does not fit a value, least first, without leading zeros.
    RAW_POSITIVE = 12;
    RAW_NEGATIVE = 20;
    RAW_BYTES = 28;

    /// Labels 1 to `MAX_APPLY` mark a closure that waits for so many arguments. Its first field is its code.
    MAX_APPLY = 4;
    /// A mutable cell.
    LABEL_REFERENCE = 5;
    /// A node that only the runtime looks into.
    LABEL_INTERNAL = 6;
    /// The label of the constructor numbered 0; the others follow.
    LABEL_CONSTRUCTORS = 8;

    /// The word before the code of a node or frame describes what follows the code address there: first
    /// `values`, then `raw` words. It is `values | raw << 20 | kind << 40 | detail << 48`.
    DESCRIPTOR_RAW_SHIFT = 20;
    DESCRIPTOR_COUNT_MASK = 0xf_ffff;
    DESCRIPTOR_KIND_SHIFT = 40;
    DESCRIPTOR_DETAIL_SHIFT = 48;
    KIND_PLAIN = 0;
    /// A node that selects field `detail` of its one value, whose type has one constructor.
    KIND_SELECTOR = 1;
    /// A frame whose first value is a node under evaluation, which it will update.
    KIND_UPDATE = 2;
    /// A choice point. Its last three raw words are the choice point, trail top and age boundary before it.
    KIND_CHOICE = 3;
    /// A frame that stands for the frames from the address in its raw word on, which a choice point protects.
    KIND_UNDERFLOW = 4;

    /// Values passed in registers. Later ones travel in `flc_arguments`, at their own index.
    VALUE_REGISTERS = 9;
    /// Unboxed floats passed in registers. No code takes more.
    FLOAT_REGISTERS = 8;
    /// Code may allocate this many words after finding the heap pointer within its limit.
    HEAP_SLACK = 512;
}
