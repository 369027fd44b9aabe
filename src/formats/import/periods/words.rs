//! The words of planners and their systems for what varies by period, in the form of `tables::words`.

/// Of two columns for one thing, the one from the earlier list is read.
pub const PERIOD_HEADERS: [&str; 2] = [
    "due,due date,date due,due on,delivery,delivery date,deliv date,required date,date required,need date,need by,\
     needed by,requested date,request date,requested delivery date,promised date,promise date,confirmed date,\
     confirmed delivery date,expected,expected date,expected arrival,expected receipt date,expected delivery,\
     expected delivery date,scheduled date,planned date,eta,arrival,arrival date,receipt date,return date,ship date,\
     ship by,shipment date,due week,delivery week,liefertermin,lieferdatum,termin",
    "date,day,period,week,weeks,wk,week no,week number,calendar week,cw,kw,week starting,week commencing,\
     week beginning,week ending,week start,week of,w/c,w/e,month,period start,start,bucket,datum,woche,monat",
];
pub const QUANTITY_HEADERS: [&str; 3] = [
    "open,open qty,open quantity,qty open,quantity open,outstanding,outstanding qty,outstanding quantity,\
     qty outstanding,remaining,remaining qty,remaining quantity,qty remaining,balance,balance qty,qty due,due qty,\
     still to be delivered,to deliver,to receive,offene menge,offen",
    "qty,quantity,units,pcs,pieces,ordered,ordered qty,qty ordered,quantity ordered,ordered quantity,order qty,\
     order quantity,po qty,expected qty,scheduled qty,planned qty,hours,minutes,available hours,hours available,menge",
    "amount,value,volume",
];
pub const DELIVERED_HEADERS: &str = "received,received qty,qty received,quantity received,received quantity,rcvd,\
    qty rcvd,delivered,delivered qty,qty delivered,quantity delivered,delivered quantity,shipped,shipped qty,\
    qty shipped,quantity shipped,geliefert";
pub const STATUS_HEADERS: &str = "status,state,order status,line status,po status";
pub const NOT_OPEN: &str = "closed,cancelled,canceled,complete,completed,received,fully received,delivered,shipped,\
    invoiced,void,deleted,done,rejected,lost,quote,quotation,draft,rfq,storniert,erledigt";
pub const OVERDUE: &str = "overdue,past due,backlog,arrears,rückstand";
pub const SHUT: &str = "closed,holiday,holidays,shutdown,shut,off,down,maintenance";

// What the name, the titles or the headers of a sheet may mention.
pub const THE_PAST: &str = "histor,actual,invoic,shipped,archiv";
pub const PRICES: &str = "price,pricing,quot,preis";
pub const RETURNS: &str = "return,rma,rückl";
pub const CAPACITY: &str = "capacit,kapazit,shift";
pub const RECEIPTS: &str = "purchas,receipt,inbound,incoming,bestellung";
pub const DEMAND: &str = "forecast,fcst,demand,sales,mps,backlog,customer,bedarf,absatz,prognose";
pub const ASSEMBLY: &str = "assembl,line,montage";
/// Whole words.
pub const PURCHASE_ORDERS: &str = "po,pos";

/// The words for a row that holds this field, where an item has several rows.
pub fn key_figures(key: &str) -> &str {
    match key {
        "demand" => "forecast,fcst,demand,bedarf",
        "returns" => RETURNS,
        "receipts" | "recycled_receipts" => "receipt,order",
        "capacity" => "capacit,availab",
        "min_stock" => "min,safety",
        _ => "",
    }
}

pub const DATE_FILLERS: &str = "of,no,starting,commencing,beginning,ending,qty,forecast,fcst,demand,\
    mon,tue,wed,thu,fri,sat,sun,monday,tuesday,wednesday,thursday,friday,saturday,sunday";
pub const MONTHS: [&str; 12] = [
    "january,januar",
    "february,februar",
    "march,märz,mrz",
    "april",
    "may,mai",
    "june,juni",
    "july,juli",
    "august",
    "september",
    "october,oktober",
    "november",
    "december,dezember",
];
