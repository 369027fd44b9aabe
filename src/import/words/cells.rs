//! The words that cells hold in the place of a number, and those that say whether their row counts.

use super::{has_word, is_listed, mentions};
use crate::import::subject::{DEMAND, PURCHASES, RETURNS, Subject, WORK_ORDERS};
use crate::scenario::Table;

pub const FOOTERS: &str = "note,notes,prices,all,valid,prepared,printed,generated,exported,created,page,source,end,\
    terms,contact,updated,approved,signed";
pub const NO_LIMIT: &str =
    "unlimited,no limit,nolimit,no max,no maximum,no cap,infinite,infinity,inf,any,open,unbegrenzt";
pub const NO_VALUE: &str = "none,n/a,na,nil,null,nan";
pub const NO_QUOTE: &str = "no quote,no bid,not offered,not available,x";
pub const ZERO: &str = "free,free of charge,foc,included,incl,no charge,no minimum,no min,no moq";
pub const AT_ONCE: &str = "stock,in stock,ex stock,from stock,immediate,same day";
pub const SHUT: &str = "closed,holiday,holidays,shutdown,shut,off,down,maintenance";
pub const OVERDUE: &str = "overdue,past due,backlog,arrears,rückstand";
pub const BOUGHT: &str = "buy,b,bought,purchase,purchased,bought in,external,f";
pub const INCREMENTAL: &str = "increment,graduat,margin,progressive";
pub const LATEST: &str = "latest,current,active,final,live,working,consensus";
pub const LEGAL_FORMS: &str = "ltd,limited,inc,incorporated,llc,llp,plc,corp,corporation,co,company,gmbh,ag,kg,sa,sas,sarl,\
    srl,spa,bv,nv,ab,as,oy,pty,the";
pub const ENDS_A_ROW: &str =
    "cancel,obsolete,discontinu,superseded,expired,do not,dnp,not fitted,no longer,on hold";
pub const PLACES_NOT_COUNTED: &str =
    "quarantin,scrap,reject,damag,block,defect,mrb,customers,vendors,virtual";
pub const PLACES_IN_DOUBT: &str = "inspect,quality,qc,qa,hold,consign,transit,return,subcontract,sample";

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

/// Other words for one of a field's choices.
pub fn choice_names(choice: &str) -> &'static str {
    match choice {
        "new" => {
            "n,brand new,factory new,new oem,oem,oem new,virgin,primary,aftermarket,neu,neuf,nuevo,nuovo"
        }
        "recycled" => {
            "used,u,reman,remanufactured,core,cores,used core,refurbished,refurb,rebuilt,reconditioned,recon,salvage,\
             salvaged,reclaimed,recovered,reused,second hand,pre-owned,overhauled,secondary,gebraucht,occasion,usado"
        }
        "units" => "unit,pcs,pieces",
        "minutes" => "minute,min,mins",
        "hours" => "hour,h,hr,hrs",
        _ => "",
    }
}

/// What a state or a type says about its row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    Counts,
    LeftOut,
    /// Planners differ on it, as on an order that is on hold.
    InDoubt,
    Unknown,
}

const ENDED: &str = "cancel,void,delet,reject,declin,lost,obsolet,inactive,supersed,expired,archiv,discontinu,withdrawn,storn";
const DONE: &str = "closed,complete,completed,received,delivered,shipped,dispatched,despatched,fulfilled,invoiced,billed,bill,billing,\
    done,finished,built,teco,clsd,dlv,dlfl,erledigt";
const NOT_YET: &str = "quot,draft,rfq,request for,requisition,inquiry,enquiry,estimate,proposal,opportunity";
const STILL_OPEN: &str = "not yet,not process,partial,partly,part ,to deliver,to receive,to ship,pending receipt,pending fulfil,not deliver,not receiv,\
    not ship,not start,not fully,nothing to,await,waiting";
/// Lines of an order that are no goods.
const NO_GOODS: &str =
    "g/l account,gl account,fixed asset,charge item,resource,comment,text,service,freight,section,note";
/// Of the states in doubt, those that are no firm order.
pub const NOT_FIRM: &str = "blanket,contract,framework,simulat,tentativ,propos";
const OPEN: &str = "item,open,order,orders,active,released,rel,confirmed,approved,firm,new,sale,purchase,progress,process,started,\
    submitted,sent,acknowledged,accepted,ordered,issued,scheduled,booked,backorder,backordered,overdue,late,due,expected,transit,\
    ready,current,valid,certified,production,standard,normal,ok,offen";
const UNDECIDED: &str = "hold,block,suspend,stop,lock,approval,unconfirm,unapprov,tentativ,plan,propos,blanket,contract,framework,\
    consign,drop,transfer,sample,develop,prototyp,simulat,phase,nrnd,end of life,eol,out of stock,crtd";

pub fn state(subject: Subject, text: &str) -> State {
    let is_dated = matches!(subject, DEMAND | PURCHASES | WORK_ORDERS | RETURNS);
    let is_stock = matches!(subject, Subject::List(Table::Components | Table::Products | Table::Cores));
    let is_a_return = is_dated && subject != RETURNS && mentions(text, "return,credit,rma");
    match () {
        _ if is_listed(text, "dnp,dnf,dni,do not populate,do not fit,not fitted,no fit") => State::LeftOut,
        // An item that is obsolete is still in stock.
        _ if is_stock && mentions(text, PLACES_NOT_COUNTED) && !mentions(text, "block") => State::LeftOut,
        _ if is_stock && (mentions(text, PLACES_IN_DOUBT) || mentions(text, "block,expired")) => {
            State::InDoubt
        }
        _ if is_stock => State::Counts,
        // SAP's kinds of sales document.
        _ if subject == DEMAND && is_listed(text, "qt,ag,in,af,re,cr,dr") => State::LeftOut,
        _ if subject == DEMAND && is_listed(text, "or,ta,so") => State::Counts,
        _ if mentions(text, ENDED) || is_a_return || is_dated && is_listed(text, NO_GOODS) => State::LeftOut,
        _ if is_dated && mentions(text, STILL_OPEN) && !mentions(text, "approval") => State::Counts,
        // What a supplier has shipped is yet to come.
        _ if matches!(subject, PURCHASES | RETURNS)
            && has_word(text, "shipped,dispatched,despatched,invoiced") =>
        {
            State::InDoubt
        }
        _ if is_dated && (has_word(text, DONE) || mentions(text, NOT_YET)) => State::LeftOut,
        _ if subject == DEMAND && mentions(text, "forecast,fcst,demand,cus ord,ind req") => State::Counts,
        _ if mentions(text, UNDECIDED) || !is_dated && mentions(text, "draft,closed") => State::InDoubt,
        _ if has_word(text, OPEN) || mentions(text, "return,in stock,available,quot") => State::Counts,
        _ if subject == DEMAND && mentions(text, "stock,pld ord,prd ord,pur rqs,poitem,sch lne") => {
            State::LeftOut
        }
        _ => State::Unknown,
    }
}

/// What one of an item's rows holds, where a schedule has rows such as "Forecast" and "Projected stock".
pub fn key_figure(subject: Subject, text: &str) -> State {
    let own = match subject.field().map_or("", |field| field.key) {
        "demand" => "forecast,fcst,demand,bedarf,customer order,sales,gross req,backlog",
        "returns" => "return",
        "receipts" | "recycled_receipts" => "receipt,order",
        "capacity" => "capacit,availab",
        "min_stock" => "min,safety",
        _ => "",
    };
    let worked_out = "project,closing,opening,ending,stock,on hand,inventory,balance,mps,planned,production,atp,available,net req,load,\
        cover,cumul,actual,last year,total";
    match () {
        _ if subject == DEMAND && mentions(text, "actual,last year,cumul,total") => State::LeftOut,
        _ if mentions(text, own)
            || subject == DEMAND
                && mentions(text, "order")
                && !mentions(text, "plan,prod,work,purch,on order") =>
        {
            State::Counts
        }
        _ if mentions(text, worked_out) => State::LeftOut,
        _ => State::Unknown,
    }
}
