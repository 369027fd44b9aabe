//! What a sheet's name, its title or its headers say that it holds.

use crate::import::subject::Subject::{self, Holidays, List};
use crate::import::subject::{CAPACITY, DEMAND, PURCHASES, RETURNS, WORK_ORDERS};
use crate::scenario::Table;

/// What a name may mention, and the whole words that it may have. The first that fits holds, so "Forecast of core
/// returns" is about returns, and "Purchase prices" about prices.
pub const NAMES: [(Subject, &str, &str); 19] = [
    (Holidays, "holiday,shutdown,closure,non working,feiertag", ""),
    (
        WORK_ORDERS,
        "work order,workorder,works order,production order,prod order,manufacturing order,mrp production,shop order,in progress,fertigungsauf",
        "wo,wos,mo,mos,wip,jobs",
    ),
    (List(Table::Recoveries), "recover,teardown,tear down,disassembl,dismantl,harvest,salvage", ""),
    (RETURNS, "return,rückl,core forecast,core receipt,incoming core,inbound core", "rma,rmas"),
    (
        List(Table::Offers),
        "offer,price,pricing,quot,preis,catalog,info record,supplierinfo,itemsupplier,item supplier",
        "",
    ),
    (CAPACITY, "capacit,kapazit,shift", "hours"),
    (
        DEMAND,
        "forecast,fcst,demand,sale,backlog,customer,order book,requirement,bedarf,absatz,prognose",
        "mps,so,sos",
    ),
    (PURCHASES, "purchas,receipt,inbound,in transit,incoming,on order,supplier order,bestellung", "po,pos"),
    (List(Table::Substitutes), "substitut,alternat,interchang,equivalent", ""),
    (List(Table::Routes), "rout,operation,arbeitsplan", "steps"),
    (List(Table::Bill), "bom,bill,structure,recipe,stückliste", ""),
    (List(Table::Suppliers), "supplier,vendor,freight", ""),
    (List(Table::Machines), "machine,workcent,work cent,workstation,equipment,resource", ""),
    (List(Table::Assemblers), "assembler,assembly line", "lines"),
    (List(Table::Builds), "assembl,build", ""),
    (List(Table::Cores), "core", ""),
    (List(Table::Components), STOCK, ""),
    (List(Table::Products), "product,finished,model", ""),
    (List(Table::Components), "component,part,item,material,article", ""),
];

pub const STOCK: &str = "stock,inventory,on hand,warehouse,bestand";
pub const THE_PAST: &str = "histor,actual,invoic,shipped,archiv,usage,consumption,movement,ledger";
/// What the plant sells for is no offer.
pub const SELLING: &str = "sales price,selling price,customer price,sale price";
pub const ORDERS: &str = "order,plan,schedule";
/// In the name of a resource that no routing names.
pub const ASSEMBLY: &str = "assembl,line,montage";
