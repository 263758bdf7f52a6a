//! The libraries that every PLC sees, written in ST. A user's declaration overrides one of these.

/// The elementary types, by the names in `AssertEquals_…`. Arrays exist for the first twelve.
const EXACT_TYPES: [&str; 20] = [
    "SINT",
    "INT",
    "DINT",
    "LINT",
    "USINT",
    "UINT",
    "UDINT",
    "ULINT",
    "BYTE",
    "WORD",
    "DWORD",
    "LWORD",
    "BOOL",
    "TIME",
    "LTIME",
    "DATE",
    "DATE_AND_TIME",
    "TIME_OF_DAY",
    "STRING",
    "WSTRING",
];

/// Each library's name and text.
pub fn files() -> [(&'static str, String); 5] {
    let strings = [("", "1", "'"), ("W", "2", "\"")].map(|(prefix, width, quote)| {
        include_str!("strings.st").replace("$W", prefix).replace("$SIZE", width).replace('\'', quote)
    });
    let timers = [("", "TIME"), ("L", "LTIME")]
        .map(|(prefix, time)| include_str!("timers.st").replace("$L", prefix).replace("$TIME", time));
    [
        ("Tc2_Standard", [include_str!("standard.st"), &strings.concat(), &timers.concat()].concat()),
        ("Tc2_System", include_str!("system.st").to_owned()),
        ("Tc2_Math", include_str!("math.st").to_owned()),
        ("Tc2_CncHli", include_str!("cnc.st").to_owned()),
        ("TcUnit_Library", tcunit()),
    ]
}

fn tcunit() -> String {
    let (mut methods, mut functions) = (String::new(), String::new());
    for name in EXACT_TYPES.into_iter().chain(["REAL", "LREAL"]) {
        let ty = if name.ends_with("STRING") { format!("{name}(255)") } else { name.to_owned() };
        let (delta, differs) = match name.ends_with("REAL") {
            true => (format!("Delta : {name};"), "NOT (ABS($A - $B) <= Delta OR $A = $B)"),
            false => (String::new(), "$A <> $B"),
        };
        let test = |expected: &str, actual: &str, place: &str| {
            let condition = differs.replace("$A", expected).replace("$B", actual);
            format!(
                "IF {condition} THEN __FAIL_TEST(Message, TO_STRING({expected}), TO_STRING({actual}), {place}); RETURN; END_IF"
            )
        };
        let inputs = format!("{delta} Message : T_MaxString; END_VAR");
        methods += &format!(
            "METHOD AssertEquals_{name} VAR_INPUT Expected, Actual : {ty}; {inputs} {} END_METHOD\n",
            test("Expected", "Actual", "''")
        );
        functions += &format!("FUNCTION WRITE_PROTECTED_{name} VAR_INPUT Ptr : POINTER TO {ty}; Value : {ty}; END_VAR Ptr^ := Value; END_FUNCTION\n")
            .replace("Ptr^ := Value;", if name.ends_with("STRING") { "__COPY(Ptr, Value, SIZEOF(Value) / 256 * (__LENGTH(Value, SIZEOF(Value) / 256) + 1));" } else { "Ptr^ := Value;" });
        let ranks = if delta.is_empty() { usize::from(EXACT_TYPES[..13].contains(&name)) } else { 3 };
        for rank in 1..=ranks {
            let each = |text: &str, between: &str| {
                (1..=rank).map(|d| text.replace('#', &d.to_string())).collect::<Vec<_>>().join(between)
            };
            let length = |array: &str| format!("UPPER_BOUND({array}, #) - LOWER_BOUND({array}, #) + 1");
            let (expected, actual) = (length("Expecteds"), length("Actuals"));
            let sizes = each(
                &format!(
                    "IF {expected} <> {actual} THEN __FAIL_TEST(Message, TO_STRING({expected}), TO_STRING({actual}), ' elements'); RETURN; END_IF"
                ),
                " ",
            );
            let loops = each("FOR i# := LOWER_BOUND(Expecteds, #) TO UPPER_BOUND(Expecteds, #) DO", " ");
            let place = (1..=rank).fold("' at index'".to_owned(), |text, d| {
                format!("CONCAT(CONCAT({text}, ' '), TO_STRING(i{d}))")
            });
            let test = test(
                &format!("Expecteds[{}]", each("i#", ",")),
                &format!(
                    "Actuals[{}]",
                    each("i# - LOWER_BOUND(Expecteds, #) + LOWER_BOUND(Actuals, #)", ",")
                ),
                &place,
            );
            methods += &format!(
                "METHOD AssertArray{}Equals_{name} VAR_IN_OUT Expecteds, Actuals : ARRAY[{}] OF {name}; END_VAR VAR_INPUT {inputs} \
                 VAR i1, i2, i3 : DINT; END_VAR {sizes} {loops} {test} {} END_METHOD\n",
                ["", "2d", "3d"][rank - 1],
                each("*", ","),
                each("END_FOR", " ")
            );
        }
    }
    include_str!("tcunit.st").replace("// $ASSERTIONS", &methods) + &functions
}
