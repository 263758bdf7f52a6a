// The API of TcUnit, on the runtime's own bookkeeping.
FUNCTION_BLOCK FB_TestSuite
METHOD FB_init : BOOL
VAR_INPUT bInitRetains, bInCopyCode : BOOL; END_VAR
__ADD_SUITE(THIS);
END_METHOD

METHOD AssertTrue
VAR_INPUT Condition : BOOL; Message : T_MaxString; END_VAR
AssertEquals_BOOL(TRUE, Condition, Message);
END_METHOD

METHOD AssertFalse
VAR_INPUT Condition : BOOL; Message : T_MaxString; END_VAR
AssertEquals_BOOL(FALSE, Condition, Message);
END_METHOD

METHOD AssertEquals
VAR_INPUT Expected, Actual : ANY; Message : T_MaxString; END_VAR
VAR same : BOOL; END_VAR
IF Expected.TypeClass <> Actual.TypeClass THEN
    __FAIL_TEST(Message, TO_STRING(Expected.TypeClass), TO_STRING(Actual.TypeClass), ' as the TYPE_CLASS');
    RETURN;
END_IF
CASE Expected.TypeClass OF
TYPE_CLASS.TYPE_STRING, TYPE_CLASS.TYPE_WSTRING:
    same := __SHOW_ANY(Expected) = __SHOW_ANY(Actual);
END_CASE
IF NOT same AND_THEN (Expected.diSize <> Actual.diSize OR_ELSE __COMPARE(Expected.pValue, Actual.pValue, Actual.diSize) <> 0) THEN
    __FAIL_TEST(Message, TO_STRING(__SHOW_ANY(Expected)), TO_STRING(__SHOW_ANY(Actual)), '');
END_IF
END_METHOD

// $ASSERTIONS
END_FUNCTION_BLOCK

FUNCTION __SHOW_ANY : WSTRING(255)
VAR_INPUT value : ANY; END_VAR
VAR
    number : LINT;
    short : POINTER TO REAL;
    long : POINTER TO LREAL;
    text : POINTER TO STRING(255);
    wide : POINTER TO WSTRING(255);
END_VAR
short := long := text := wide := value.pValue;
CASE value.TypeClass OF
TYPE_CLASS.TYPE_BOOL: __SHOW_ANY := TO_WSTRING(value.pValue^ <> 0);
TYPE_CLASS.TYPE_REAL: __SHOW_ANY := TO_WSTRING(TO_LREAL(short^));
TYPE_CLASS.TYPE_LREAL: __SHOW_ANY := TO_WSTRING(long^);
TYPE_CLASS.TYPE_STRING: __SHOW_ANY := TO_WSTRING(text^);
TYPE_CLASS.TYPE_WSTRING: __SHOW_ANY := wide^;
TYPE_CLASS.TYPE_ARRAY, TYPE_CLASS.TYPE_USERDEF: __SHOW_ANY := WCONCAT(TO_WSTRING(value.diSize), " bytes");
ELSE
    IF value.TypeClass >= TYPE_CLASS.TYPE_SINT AND value.TypeClass <= TYPE_CLASS.TYPE_LINT AND value.pValue[value.diSize - 1] > 127 THEN
        number := -1;
    END_IF
    __COPY(ADR(number), value.pValue, MIN(value.diSize, 8));
    __SHOW_ANY := TO_WSTRING(number);
END_CASE
END_FUNCTION

FUNCTION __RUN_SUITES
VAR_INPUT inSequence : BOOL; END_VAR
VAR index : LINT; suite : POINTER TO FB_TestSuite; END_VAR
FOR index := 0 TO __SUITE_COUNT() - 1 DO
    suite := __ENTER_SUITE(index);
    IF suite <> 0 THEN
        suite^();
        IF inSequence THEN RETURN; END_IF
    END_IF
END_FOR
END_FUNCTION

FUNCTION RUN
__RUN_SUITES(FALSE);
END_FUNCTION

FUNCTION RUN_IN_SEQUENCE
__RUN_SUITES(TRUE);
END_FUNCTION

FUNCTION TEST
VAR_INPUT TestName : T_MaxString; END_VAR
__DECLARE_TEST(TestName, FALSE);
END_FUNCTION

FUNCTION TEST_ORDERED : BOOL
VAR_INPUT TestName : T_MaxString; END_VAR
TEST_ORDERED := __DECLARE_TEST(TestName, TRUE) <> 0;
END_FUNCTION

FUNCTION TEST_FINISHED : BOOL
TEST_FINISHED := __FINISH_TEST('', TRUE) <> 0;
END_FUNCTION

FUNCTION TEST_FINISHED_NAMED
VAR_INPUT TestName : T_MaxString; END_VAR
__FINISH_TEST(TestName, TRUE);
END_FUNCTION

FUNCTION IS_TEST_FINISHED : BOOL
VAR_INPUT TestName : T_MaxString; END_VAR
IS_TEST_FINISHED := __FINISH_TEST(TestName, FALSE) <> 0;
END_FUNCTION

FUNCTION TCUNIT_ADSLOGSTR : DINT
VAR_INPUT msgCtrlMask : DWORD; msgFmtStr, strArg : T_MaxString; END_VAR
__LOG(msgCtrlMask, msgFmtStr, strArg);
END_FUNCTION
