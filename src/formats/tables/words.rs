//! The words that buyers and their systems use. Lists are set apart by commas, and are compared in the
//! form that [`simplified`] gives.

use crate::scenario::{Material, Table};

/// Without case, spaces and marks. "/" and "#" count as the words that they stand for.
pub fn simplified(name: &str) -> String {
    simplified_chars(name).collect()
}

fn simplified_chars(name: &str) -> impl Iterator<Item = char> + '_ {
    let spelt_out = |(at, c): (usize, char)| match c {
        '₂' => "2",
        '/' => "per",
        '#' => "no",
        _ => &name[at..at + c.len_utf8()],
    };
    name.char_indices()
        .map(spelt_out)
        .flat_map(str::chars)
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
}

pub fn is_listed(text: &str, list: &str) -> bool {
    let text = simplified(text);
    !text.is_empty() && list.split(',').any(|listed| simplified_chars(listed).eq(text.chars()))
}

/// Whether a word of `text` is one in `list`.
pub fn has_word(text: &str, list: &str) -> bool {
    let text = text.to_lowercase();
    text.split(|c: char| !c.is_alphanumeric()).any(|word| list.split(',').any(|listed| listed == word))
}

/// Whether a word of `text` starts with one in `list`.
pub fn mentions(text: &str, list: &str) -> bool {
    let text = text.replace('₂', "2").to_lowercase();
    let mut words = text.split(|c: char| !c.is_alphanumeric());
    !list.is_empty() && words.any(|word| list.split(',').any(|start| word.starts_with(start)))
}

/// Whether `text` has a name in it, and not as a part of a longer word.
pub fn has_name(text: &str, name: &str) -> bool {
    let (text, name) = (text.to_lowercase(), name.to_lowercase());
    let is_whole = |at: usize| {
        !text[..at].ends_with(char::is_alphanumeric)
            && !text[at + name.len()..].starts_with(char::is_alphanumeric)
    };
    !name.is_empty() && text.match_indices(&name).any(|found| is_whole(found.0))
}

/// Whether two names are the same but for case, marks between words, and something in brackets.
pub fn is_same_name(name: &str, own: &str) -> bool {
    simplified(name.split(['(', '[']).next().unwrap_or(name)) == simplified(own)
}

/// What else a table, or a field, is called.
#[derive(Clone, Copy, Default)]
pub struct Names {
    pub usual: &'static str,
    /// These count only where no column has a usual name.
    pub loose: &'static str,
    /// A header that has one of these may be meant for the field, so it is not passed over without asking.
    pub telling: &'static str,
}

const fn names(usual: &'static str, loose: &'static str, telling: &'static str) -> Names {
    Names { usual, loose, telling }
}

/// The tables that no sheet is guessed to hold. One must have Relot's title and headers, or be said to hold them.
pub const RESERVED_TABLES: [Table; 3] = [Table::Steps, Table::Substitutes, Table::OpenOrders];

/// Whether a field is read only among Relot's own headers, or where the user assigns it. Elsewhere its words
/// mean other things: a "Description" may name the part, and a "Duration" be the minutes for one unit.
pub fn is_reserved(table: Table, key: &str) -> bool {
    let keys: &[&str] = match table {
        Table::Order => &[
            "production_days",
            "arrive_by_day",
            "when_short",
            "holding_rate",
            "months",
            "working_days",
            "holidays",
        ],
        Table::Components => &["description", "in_progress", "demand", "late_cost"],
        Table::Suppliers => &["min_order_value"],
        Table::Machines | Table::Assemblers => &["overtime_cost", "max_overtime"],
        Table::Routes | Table::Builds => &["days", "batch_units", "family"],
        Table::Products => &["in_progress", "description"],
        Table::Cores => &["days", "batch_units", "scrap_value", "description"],
        _ => &[],
    };
    keys.contains(&key)
}

/// The headers of a column that names a row of `table`.
pub fn row_names(table: Table) -> Names {
    match table {
        Table::Components => names(
            "part,part no,part number,part num,part nr,part name,part id,part code,p/n,pn,item,item no,item number,\
             item nr,item code,item name,item id,component name,component no,component code,component item,\
             component number,component part,component id,child,child item,child part,child part no,\
             bom lines/component,sku,\
             article,article no,article number,material no,material number,stock code,ipn,internal reference,\
             artikel,artikelnummer,art nr,teil,teilenummer,bauteil,pièce,référence,pieza,artículo",
            "description,item description,part description,material description,product,product name,product code,\
             product template,product variant,parts,items,components,code,reference,mpn,name,material,bezeichnung",
            "",
        ),
        Table::Suppliers => names(
            "vendor,vendor name,supplier name,seller,distributor,lieferant,fournisseur,proveedor,fornitore",
            "vendor no,vendor id,vendor code,vendor number,supplier no,supplier id,supplier code,supplier number,\
             source,company,partner,manufacturer,bought from",
            "",
        ),
        Table::Machines => names(
            "machine name,work center,work centre,workstation,maschine",
            "resource,equipment,station",
            "",
        ),
        Table::Products => names(
            "product name,product code,product no,product id,model,parent,parent item,parent item no,parent part,\
             parent part no,parent code,parent sku,parent product,finished good,finished product,finished item,fg,\
             fg code,end item,end product,top level,erzeugnis,produkt",
            "item,sku,name,assembly,assembly no,used in,used on",
            "",
        ),
        Table::Cores => names(
            "core name,core type,core no,core code,core item,core part no,core id,core model,altteil",
            "item,name,product,model,parent,donor",
            "",
        ),
        Table::Assemblers => names("assembly line,assembler name", "line,assembly,station", ""),
        _ => Names::default(),
    }
}

pub fn field_names(table: Option<Table>, key: &str) -> Names {
    match (key, table) {
        ("supplier", _) => row_names(Table::Suppliers),
        ("per_product", _) => names(
            "qty per,quantity per,qty per product,quantity per product,qty per unit,quantity per unit,qty per assembly,\
             quantity per assembly,per assembly,per unit,no per unit,units per product,parts per product,bom qty,bom quantity,usage,qpa",
            "qty,quantity,qty required,qty reqd,required qty,quantity required,qty needed,required,needed,count,units,pcs,\
             pieces,amount,no off,menge,anzahl,quantité,cantidad",
            "qty,quantit,usage",
        ),
        ("on_hand", _) => names(
            "stock,in stock,on hand qty,qty on hand,quantity on hand,stock on hand,stock qty,qty in stock,\
             quantity in stock,stock level,current stock,inventory,qoh,soh,bestand,lagerbestand",
            "available,available qty,qty available,actual qty,free stock,opening stock,unrestricted,balance",
            "stock,hand,inventory",
        ),
        ("bought_ready", _) => {
            names("ready,ready to fit,ready to use,ready made,bought in,buy ready,no machining", "", "")
        }
        ("material", _) => names(
            "condition,new/used,used/new,new or used,new/recycled,new or recycled,new/reman,new or reman,new/core,\
             new/refurbished,material type,zustand",
            "",
            "",
        ),
        ("unit_cost", Some(Table::Offers)) => names(
            "price,unit price,net price,net unit price,unit net price,net cost,purchase price,buy price,buying price,\
             cost price,piece price,our price,your price,new price,quoted price,vendor price,supplier price,\
             price list rate,preis,einzelpreis,stückpreis,nettopreis,prix,prix unitaire,precio,prezzo",
            "cost,rate,list price,gross price,base price,standard price,standard cost,quote,each,net,current price,prices",
            "price,cost,preis",
        ),
        ("unit_cost", Some(Table::Cores)) => {
            names("teardown cost,disassembly cost,strip cost,cost per core", "cost", "teardown")
        }
        ("unit_cost", _) => names(
            "price,unit price,run cost,running cost,variable cost,processing cost,machining cost",
            "cost",
            "",
        ),
        ("order_cost", _) => names(
            "ordering cost,order fee,order charge,fixed cost,fixed fee,delivery fee,delivery charge,handling fee,cost per order",
            "fee",
            "",
        ),
        ("co2_kg", _) => names(
            "co2,co2e,co2 eq,co2 per unit,carbon,carbon footprint,co2 footprint,emissions,co2 emissions,ghg,pcf",
            "footprint",
            "co2,carbon,emission",
        ),
        ("defect_rate", _) => names(
            "defects,defect,defective,reject rate,rejects,rejection rate,scrap rate,scrap,fallout,failure rate,ausschuss",
            "",
            "defect,reject",
        ),
        ("min_units", _) => names(
            "min,moq,minimum order,min order,min order qty,min order quantity,minimum order qty,minimum order quantity,\
             min qty,min quantity,minimum qty,minimum quantity,minimal quantity,min purchase qty,minimum purchase,min buy,\
             mindestmenge,mindestbestellmenge",
            "",
            "moq,minim",
        ),
        ("max_units", _) => names(
            "max,maximum order,max order,max order qty,max order quantity,maximum order qty,maximum order quantity,\
             max qty,max quantity,maximum qty,maximum quantity,to qty,qty to,quantity to,up to",
            "available,qty available,available qty,quantity available,available quantity,supplier capacity,capacity,limit",
            "maxim",
        ),
        ("lead_days", _) => names(
            "lead,lead days,delivery time,delivery lead time,supplier lead time,vendor lead time,purchase lead time,\
             planned delivery time,days to deliver,lt,lieferzeit,délai,plazo",
            "delivery,delay",
            "lead,deliver,week,days",
        ),
        ("pack_units", _) => names(
            "pack,pack qty,pack quantity,package qty,package quantity,package size,packaging unit,packing unit,\
             order multiple,order multiples,order qty multiple,multiple,multiples,multiple of,order increment,increment,\
             spq,standard pack,std pack,case qty,case pack,case size,box qty,box size,carton qty,qty per pack,\
             qty per box,units per pack,units per box,pcs per box,pcs per pack,rounding value,vpe",
            "",
            "multiple,pack",
        ),
        ("price_breaks", _) => {
            names("breaks,quantity breaks,price tiers,tiers,volume prices,staffelpreise", "", "")
        }
        ("truck_units", _) => names("truck size,truck capacity,units per truck", "", ""),
        ("truck_days", _) => names("days per truck,time per truck,truck time", "", ""),
        ("setup_cost", _) => names("changeover cost,fixed cost,rüstkosten", "", ""),
        ("setup_time", _) => names("changeover time,rüstzeit", "setup,changeover", ""),
        ("time_per_unit", _) => names(
            "cycle time,run time,assembly time,unit time,operation time,processing time",
            "time",
            "cycle",
        ),
        ("disposal_cost", _) => names("scrap cost", "", ""),
        ("yield", _) => names("first pass yield,fpy,good rate,ausbeute", "", "yield"),
        ("capacity", _) => names(
            "max capacity,available capacity,teardown capacity,kapazität",
            "available,max,maximum,hours,hours per week,hours per day,hours per month",
            "capacity",
        ),
        ("units", Some(Table::Recoveries)) => names(
            "qty per,quantity per,qty per core,quantity per core,units per core,parts per core,per core,good units,\
             good per core,good parts per core,recovered,recovered qty,qty recovered,recovered per core,qty in core",
            "qty,quantity,pcs,menge",
            "qty,quantit",
        ),
        ("units", Some(Table::OpenOrders)) => names("", "qty,quantity", ""),
        ("units", Some(Table::Substitutes)) => Names::default(),
        ("units", _) => {
            let usual = "qty per,quantity per,qty per product,qty per parent,quantity per parent,qty per unit,\
                quantity per unit,qty per assembly,quantity per assembly,per product,per assembly,bom qty,bom quantity,\
                component qty,component quantity,bom lines/quantity,usage,qpa";
            Names { usual, ..field_names(table, "per_product") }
        }
        ("min_stock", _) => {
            names("safety stock,min stock,buffer stock,sicherheitsbestand,mindestbestand", "", "")
        }
        ("holding_cost", _) => names("carrying cost,storage cost,inventory cost", "", "holding,carrying"),
        ("late_cost", _) => names("backorder cost,backlog cost,late penalty", "", "backorder,late"),
        ("receipts", _) => names("scheduled receipts", "", ""),
        ("new_material", _) => names("new material,raw material stock,raw stock", "", ""),
        ("recycled_material", _) => {
            names("recycled material,recycled stock,used stock,salvaged stock", "", "")
        }
        ("returns", _) => names("core returns,expected returns,returned,cores returned", "qty,quantity", ""),
        ("demand", Some(Table::Products)) => {
            names("forecast,forecast qty,fcst,bedarf", "qty,quantity,order qty,order quantity", "")
        }
        ("demand", _) => names("order quantity,order qty", "quantity,qty", ""),
        ("due", _) => names("due date", "", ""),
        ("due_days", _) => names("due,due within", "", ""),
        _ => Names::default(),
    }
}

/// What the name of a sheet or a file that holds `table` may mention.
pub fn sheet_names(table: Table) -> &'static str {
    match table {
        Table::Components => "component,part,bom,bill,item,stückliste,stock,inventory",
        Table::Offers => "offer,price,pricing,quot,preis,catalog",
        Table::Suppliers => "supplier,vendor",
        Table::Machines => "machine,workcent,equipment",
        Table::Routes => "rout,operation",
        Table::Assemblers => "assembl",
        Table::Order => "order",
        Table::Cores => "core",
        Table::Recoveries => "recover,teardown,tear,disassembl,dismantl,harvest,salvage",
        Table::Products => "product,finished,model",
        Table::Bill => "bom,bill,structure,stückliste",
        Table::Builds => "build",
        Table::Steps => "step",
        Table::Substitutes => "substitut",
        Table::OpenOrders => "placed",
    }
}

/// The headers of a column that may name a product or a core as well as a part.
pub const ITEM_HEADERS: &str = "item,item no,item number,item code,item id,item name,sku,part,part no,part number,p/n,\
    product,article,material,material no,code,name,artikel";
pub const RATE_HEADERS: &str = "yield,teardown yield,recovery,recovery rate,recovery yield,salvage rate,salvage,reuse rate,\
    reusable,good,good rate,ausbeute";
pub const LEVEL_HEADERS: &str = "level,lvl,bom level,explosion level,stufe";
pub const STOCK_SHEETS: &str = "stock,inventory";
pub const CURRENCY_HEADERS: &str =
    "currency,curr,cur,ccy,crcy,currency code,price currency,währung,devise,moneda";
pub const PER_HEADERS: &str = "per,price per,price unit,pricing unit,price basis,price base,price qty,price quantity,\
    per qty,priced per,price uom,preiseinheit,pe";
pub const UNIT_HEADERS: &str =
    "unit,units,uom,u/m,um,unit of measure,order unit,purchase unit,purchase uom,einheit";
pub const BREAK_UNITS_HEADERS: &str = "break,break qty,break quantity,qty break,quantity break,price break qty,from,\
    from qty,qty from,from quantity,quantity from,from units,tier qty,scale qty,scale quantity,ab menge,staffel";
pub const BREAK_PRICE_HEADERS: &str = "break price,tier price,scale price,staffelpreis";
/// In a price list, this may be a break, a minimum, what is in stock, or what the price is for.
pub const QUANTITY_HEADERS: &str = "qty,quantity,order qty,order quantity,volume,menge";
/// A header that mentions one of these is about something else than a field that it also mentions.
pub const ASIDES: &str = "total,value,date,valid,old,prev,previous,last,safety,reorder,note,comment,remark,weight,location,\
    sum,best,lowest,cheapest,average,avg,diff,difference,saving,savings,change,rebate,discount,extended,target,code,id,status,type";

pub const TOTALS: &str = "total,totals,average,count,subtotal,grand total,sum,summe,gesamt,gesamtsumme,zwischensumme,totale,totaal,\
    合計,合计,小計,总计,итого";
pub const FOOTERS: &str = "note,notes,prices,all,valid,prepared,printed,generated,exported,created,page,source,end,\
    terms,contact,updated,approved,signed";

pub const NO_LIMIT: &str =
    "unlimited,no limit,nolimit,no max,no maximum,no cap,infinite,infinity,inf,any,open,unbegrenzt";
pub const NO_VALUE: &str = "none,n/a,na,nil,null,nan";
pub const NO_QUOTE: &str = "no quote,no bid,not offered,not available,x";
pub const ZERO: &str = "free,free of charge,foc,included,incl,no charge,no minimum,no min,no moq";
pub const AT_ONCE: &str = "stock,in stock,ex stock,from stock,immediate,same day";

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

pub fn material(text: &str) -> Option<Material> {
    Material::ALL
        .into_iter()
        .find(|material| is_listed(text, material.key()) || is_listed(text, choice_names(material.key())))
}
