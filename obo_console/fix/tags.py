"""The messages and tags that the gateway knows, by the standard's names."""

import re
from enum import IntEnum, StrEnum
from string import ascii_letters, ascii_uppercase, digits

FIX42, FIX44 = "FIX.4.2", "FIX.4.4"


class Msg(StrEnum):
    Heartbeat = "0"
    TestRequest = "1"
    ResendRequest = "2"
    Reject = "3"
    SequenceReset = "4"
    Logout = "5"
    ExecutionReport = "8"
    OrderCancelReject = "9"
    Logon = "A"
    NewOrderSingle = "D"
    OrderCancelRequest = "F"
    OrderCancelReplaceRequest = "G"
    OrderStatusRequest = "H"
    BusinessMessageReject = "j"


class Tag(IntEnum):
    Account = 1
    AvgPx = 6
    BeginSeqNo = 7
    BeginString = 8
    ClOrdID = 11
    CumQty = 14
    EndSeqNo = 16
    ExecID = 17
    ExecInst = 18
    ExecRefID = 19
    ExecTransType = 20
    LastPx = 31
    LastQty = 32
    MsgSeqNum = 34
    MsgType = 35
    NewSeqNo = 36
    OrderID = 37
    OrderQty = 38
    OrdStatus = 39
    OrdType = 40
    OrigClOrdID = 41
    PossDupFlag = 43
    Price = 44
    RefSeqNum = 45
    Rule80A = 47
    SenderCompID = 49
    SendingTime = 52
    Side = 54
    Symbol = 55
    TargetCompID = 56
    Text = 58
    TimeInForce = 59
    TransactTime = 60
    SymbolSfx = 65
    PositionEffect = 77
    RawData = 96
    PossResend = 97
    EncryptMethod = 98
    StopPx = 99
    CxlRejReason = 102
    OrdRejReason = 103
    HeartBtInt = 108
    MinQty = 110
    MaxFloor = 111
    TestReqID = 112
    LocateReqd = 114
    OrigSendingTime = 122
    GapFillFlag = 123
    ResetSeqNumFlag = 141
    ExecType = 150
    LeavesQty = 151
    SecurityType = 167
    MaturityMonthYear = 200
    PutOrCall = 201
    StrikePrice = 202
    CustomerOrFirm = 204
    MaturityDay = 205
    RefTagID = 371
    RefMsgType = 372
    SessionRejectReason = 373
    ExecRestatementReason = 378
    BusinessRejectRefID = 379
    BusinessRejectReason = 380
    PriceType = 423
    CxlRejResponseTo = 434
    CFICode = 461
    OrderCapacity = 528
    MaturityDate = 541
    Password = 554
    OrdStatusReqID = 790

    @property
    def label(self) -> str:
        return f"{self.name}({self.value})"


# What each message from a firm must have, beyond its header. The standard asks more; the book has no use for it.
REQUIRED: dict[str, tuple[Tag, ...]] = {
    Msg.Logon: (Tag.HeartBtInt,),
    Msg.Heartbeat: (),
    Msg.TestRequest: (Tag.TestReqID,),
    Msg.ResendRequest: (Tag.BeginSeqNo, Tag.EndSeqNo),
    Msg.SequenceReset: (Tag.NewSeqNo,),
    Msg.Logout: (),
    Msg.Reject: (),
    Msg.BusinessMessageReject: (),
    Msg.NewOrderSingle: (Tag.ClOrdID, Tag.Symbol, Tag.Side, Tag.OrderQty, Tag.OrdType),
    Msg.OrderCancelRequest: (Tag.ClOrdID, Tag.OrigClOrdID),
    Msg.OrderCancelReplaceRequest: (Tag.ClOrdID, Tag.OrigClOrdID),
    Msg.OrderStatusRequest: (Tag.ClOrdID,),
}

_WHOLE = re.compile(r"\d{1,18}", re.ASCII), "a whole number"
_DECIMAL = re.compile(r"-?(\d+(\.\d*)?|\.\d+)", re.ASCII), "a decimal number, like 3.20"
_FLAG = re.compile("[YN]"), "Y or N"
FORMATS: dict[int, tuple[re.Pattern[str], str]] = {
    **dict.fromkeys((Tag.BeginSeqNo, Tag.EndSeqNo, Tag.MsgSeqNum, Tag.NewSeqNo, Tag.HeartBtInt), _WHOLE),
    **dict.fromkeys((Tag.OrderQty, Tag.Price, Tag.StrikePrice), _DECIMAL),
    **dict.fromkeys((Tag.PossDupFlag, Tag.PossResend, Tag.GapFillFlag, Tag.ResetSeqNumFlag, Tag.LocateReqd), _FLAG),
    Tag.MaturityMonthYear: (re.compile(r"\d{4}(0[1-9]|1[0-2])(\d\d)?", re.ASCII), "YYYYMM or YYYYMMDD"),
    Tag.MaturityDay: (re.compile(r"\d\d?", re.ASCII), "a day of the month"),
    Tag.MaturityDate: (re.compile(r"\d{8}", re.ASCII), "YYYYMMDD"),
}

# A side is sent back in every report, so it must be one that the firm's version has.
SIDES = {FIX42: frozenset("123456789"), FIX44: frozenset("123456789ABCDEFG")}

_TYPES = frozenset(digits + ascii_letters) - set("IOU")
_STANDARD_TYPES = {
    FIX42: _TYPES - set("nopqrstuvwxyz"),
    FIX44: _TYPES | {f"A{letter}" for letter in ascii_uppercase} | {f"B{letter}" for letter in "ABCDEFGH"},
}


def is_message_type(kind: str, version: str) -> bool:
    """Whether the version has it, or leaves it to private use."""
    return kind in _STANDARD_TYPES[version] or kind.startswith("U")
