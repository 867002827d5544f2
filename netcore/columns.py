"""Every column of a dataset, declared once.

To add one, add it to its table below. The stored format, the readers, the quality checks, the
templates and the choices of the Data page follow from that.
"""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Column:
    """`usual` lists the headings that files give it, best first, in lower case and unspaced.

    Money is in the dataset's unit, and is rescaled with it. A ratio is in percent, and a share
    runs from 0 to 1. A column with `bounds` is set aside, and never refused, if it breaks them.
    """

    name: str
    label: str
    kind: Literal["money", "ratio", "share", "text", "flag"]
    usual: str = ""
    required: bool = False
    bounds: tuple[float, float] | None = None

    @property
    def headings(self) -> tuple[str, ...]:
        """Its own name comes first, so that whatever Knockon writes can be read back."""
        own = self.name.replace("_", "")
        return tuple(dict.fromkeys((own, *self.usual.split())))

    @property
    def is_number(self) -> bool:
        return self.kind in ("money", "ratio", "share")

    @property
    def blank(self) -> str | float | bool:
        """What stands for "not given"."""
        if self.is_number:
            return float("nan")
        return False if self.kind == "flag" else ""


Table = tuple[Column, ...]
_NOT_NEGATIVE = (0, float("inf"))
HIGHEST_MINIMUM = 30
"""In percent. Supervisors seldom ask for more, so 0.08 is a share, and 64 may be an amount."""

# These mark a table of balance sheets, but are never stored as total assets.
EXTERNAL_ASSETS = "externalassets outsideassets noninterbankassets nonbankassets externeaktiva"
TIER1 = (
    "tier1 tier1capital tier1kapital tier1kapitaal t1 t1capital tieri tiericapital "
    "totaltier1capital kernkapital kernkapitaal "
    "fondspropresdecategorie1 capitaldenivel1 capitalediclasse1 fundospropriosdenivel1 "
    "kapitałtier1 kapitałtieri primarkapital kapitaltier1 "
    "corecapital modalinti anasermaye 一级资本 一级资本净额 기본자본"
)
CET1 = (
    "cet1 cet1capital commonequitytier1 commonequitytier1capital coretier1 coretier1capital "
    "harteskernkapital cet1kapital cet1kapitaal capitalcet1 capitalecet1 fondsproprescet1 "
    "fondspropresdebasedecategorie1 capitaldenivel1ordinario capitaleprimariodiclasse1 "
    "capitalprincipal tier1kernkapitaal kapitałpodstawowytier1 kapitałpodstawowytieri "
    "karnprimarkapital kmenovykapitaltier1"
)

_PERIOD = Column(
    "period",
    "Period",
    "text",
    "quarter date time timeperiod referencedate referenceperiod reportingdate reportingperiod "
    "reportdate refdate asof asofdate yearquarter qtr quartal datum stichtag periode periodo "
    "fecha trimestre year "
    "meldestichtag berichtsstichtag datedarrete arrete datadiriferimento datadereferencia "
    "fechadereferencia peildatum kwartaal quarterend periodend "
    "okres kwartał datasprawozdawcza kvartal obdobi ctvrtleti",
)
_AMOUNT = Column(
    "amount",
    "Amount",
    "money",
    "exposure claim value exposureamount exposurevalue grossexposure totalexposure "
    "amountoutstanding outstanding loan loanamount weight obsvalue notional balance position "
    "volume betrag montant monto importe "
    "forderung forderungen forderungsbetrag kreditvolumen engagement encours exposition "
    "creance exposicion saldo importo esposizione ammontare valor montante exposicao "
    "bedrag vordering vorderingen blootstelling kwota belopp carryingamount "
    "grosscarryingamount bookvalue buchwert ead exposureatdefault outstandingamount "
    "netexposure equivalent amountequivalent exposureequivalent "
    "ekspozycja naleznosci wartosc exponering fordran fordringar castka expozice pohledavka "
    "pohledavky objem gegenwert contrevaleur contravalor controvalore "
    "principal tutar bakiye залишок остаток сума сумма 余额 金额 残高 金額 잔액 금액 المبلغ الرصيد",
    required=True,
)
CARRIED_FROM = "carried_from"
"""The period whose figures stand in for a row's own. Knockon writes it; nobody need type it."""
_CARRIED = Column(CARRIED_FROM, "Carried forward from", "text")
FILED = "filed"
"""What a bank reported in one period: `FILED_LARGE`, `FILED_NOTHING`, or "" for all its claims."""
FILED_LARGE = "large exposures"
FILED_NOTHING = "nothing"
STAMP_LE = "stamp_c28"
STAMP_OF = "stamp_c01"
STAMPS = (STAMP_LE, STAMP_OF)
"""The scope and time of the COREP returns, of large exposures and own funds, that were read."""
WRITTEN_BY_KNOCKON = (CARRIED_FROM, *STAMPS)

EXPOSURES: Table = (
    _PERIOD,
    Column(
        "lender",
        "Lender",
        "text",
        "creditor reporter lendingbank creditorbank reportingbank reportingcountry "
        "reportinginstitution reporting lendingcountry holder glaubiger kreditgeber preteur "
        "creancier acreedor prestamista reportingentity lendinginstitution glaubigerbank "
        "kreditgeberin meldendesinstitut meldendebank berichtsinstitut darlehensgeber "
        "banquepreteuse banquedeclarante etablissementdeclarant declarant entidaddeclarante "
        "bancoacreedor entidadacreedora bancoprestamista creditore prestatore bancacreditrice "
        "bancasegnalante segnalante credor bancocredor mutuante kredietgever schuldeiser "
        "crediteur uitlener rapporterendebank wierzyciel langivare "
        "kredytodawca pozyczkodawca borgenar kreditgivare veritel "
        "lendingentity lendingfirm preteuse creanciere declarante acreedora creditrice credora "
        "meldendes meldende "
        "langiver kreditor lainanantaja velkoja fundsprovider provideroffunds fundprovider "
        "exposureholder claimholder claimant depositor placingbank borçveren "
        "pemberi кредитор 拆出行 拆出方 债权人 债权银行 貸し手 채권은행 채권자 المقرض البنكالمقرض "
        "from source origin src",
        required=True,
    ),
    Column(
        "borrower",
        "Borrower",
        "text",
        "debtor counterparty borrowingbank debtorbank counterpartybank counterpartycountry "
        "borrowingcountry counterpart obligor schuldner kreditnehmer emprunteur debiteur deudor "
        "prestatario borrowinginstitution schuldnerbank gegenpartei kontrahent darlehensnehmer "
        "contrepartie banqueemprunteuse contraparte contrapartida bancodeudor entidaddeudora "
        "bancoprestatario debitore controparte bancadebitrice devedor bancodevedor mutuario "
        "kredietnemer schuldenaar tegenpartij lener dłuznik lantagare motpart "
        "kredytobiorca pozyczkobiorca galdenar dluznik protistrana "
        "borrowingentity borrowingfirm emprunteuse debitrice deudora prestataria devedora tomador "
        "tomadora lantaker "
        "lantager debitor modpart vastapuoli velallinen fundsrecipient recipientoffunds "
        "exposureto claimon claimson counterpartcountry takingbank placedwith lentto "
        "borçalan penerima peminjam позичальник боржник заемщик должник 拆入行 拆入方 债务人 "
        "债务银行 借り手 채무은행 채무자 المقترض البنكالمقترض "
        "to target destination dst",
        required=True,
    ),
    _AMOUNT,
    Column(
        "layer",
        "Layer",
        "text",
        "instrument instrumenttype exposuretype product type "
        "instrumento strumento produkt produit producto geschaftsart modalidade modalidad "
        "formatecnica instrumenttyp instrumentsoort typeofinstrument typeofexposure",
    ),
    Column("short_term", "Short term", "money", "shorttermamount ofwhichshortterm"),
    Column("estimated", "Estimated", "flag"),
    Column(
        "lgd",
        "Loss given default",
        "share",
        "lossgivendefault lgdpct lgdrate lgdratio lossgivendefaultpct lossgivendefaultrate "
        "verlustquote ausfallverlustquote verlustquotebeiausfall verlustbeiausfall "
        "perteencasdedefaut perdidaencasodeimpago perdidaencasodeincumplimiento severidad "
        "perditaincasodiinadempienza perditaincasodidefault perdadadooincumprimento "
        "verliesbijwanbetaling",
        bounds=(0, 1),
    ),
    Column(
        "collateral",
        "Collateral",
        "money",
        "collateralheld collateralreceived eligiblecollateral financialcollateral "
        "collateralafterhaircut collateralafterhaircuts securityheld "
        "sicherheiten erhaltenesicherheiten sicherheitenwert suretes suretesrecues collateralrecu "
        "colateral garantiasreales garanziereali collaterale garantiasreais onderpand zekerheden "
        "zabezpieczenie zabezpieczenia sakerheter zajisteni",
        bounds=_NOT_NEGATIVE,
    ),
    Column(
        "exempt",
        "Exempt amount",
        "money",
        "exempted exemption exemptions exemptamount exemptedamount amountexempted amountsexempted "
        "ofwhichexempt ofwhichexempted ausgenommen ausgenommenebetrage montantsexemptes",
        bounds=_NOT_NEGATIVE,
    ),
    _CARRIED,
)

TRANSFERS: Table = (
    _PERIOD,
    Column("buyer", "Buyer", "text", "protectionbuyer", required=True),
    Column("seller", "Seller", "text", "protectionseller guarantor", required=True),
    Column("reference", "Reference", "text", "referenceentity underlying"),
    _AMOUNT,
)

NODES: Table = (
    _PERIOD,
    Column(
        "id",
        "Id",
        "text",
        "bankid nodeid code bankcode lei ticker symbol iso2 iso3 iso countrycode bank node "
        "institution entity index "
        "institut kreditinstitut banque etablissement banco entidad banca instituicao "
        "instelling leicode banka instytucja instituce kod codice codigo firm adi pengeinstitut "
        "pankki "
        "istituto intermediario",
        required=True,
    ),
    Column(
        "name",
        "Name",
        "text",
        "bankname institutionname fullname label "
        "nom nombre nome naam navn bezeichnung institutsname entityname nazwa namn nazev "
        "denominazione denominacion denominacao denomination",
    ),
    Column(
        "country",
        "Country",
        "text",
        "homecountry jurisdiction countryname land sitzland pays pais paese kraj zeme",
    ),
    Column("region", "Region", "text", "continent"),
    Column(
        "group",
        "Group",
        "text",
        "peergroup bankgroup banktype typeofbank institutiontype typeofinstitution bankcategory "
        "ownershiptype gruppe bankengruppe institutsgruppe groupe grupo gruppo groep grupa",
    ),
    Column(
        "parent",
        "Parent",
        "text",
        "parentid parentlei parentcode parentbank parentcompany ultimateparent "
        "muttergesellschaft mutterunternehmen societemere maisonmere capogruppo",
    ),
    Column(
        "sector",
        "Sector",
        "text",
        "institutionalsector counterpartysector sectorofthecounterparty esasector "
        "sektor secteur settore setor",
    ),
    Column(FILED, "Filed", "text"),
    Column(
        "capital",
        "Capital",
        "money",
        "equity totalequity totalcapital ownfunds totalownfunds "
        "regulatorycapital totalregulatorycapital "
        "networth buffer eigenkapital kapital fondspropres patrimonio "
        "eigenmittel gesamtkapital eigenmittelinsgesamt fondspropresprudentiels "
        "fondspropresglobaux totaldesfondspropres fondsproprestotaux capitauxpropres "
        "fondospropios recursospropios patrimonioneto capitaltotal fondipropri "
        "totalefondipropri capitale patrimonionetto patrimoniodivigilanza fundosproprios "
        "capitalproprio patrimonioliquido eigenvermogen kapitaal toetsingsvermogen "
        "funduszewłasne egetkapital shareholdersequity bookequity capitalbase eligiblecapital "
        "capitalandreserves kapitał kapitałwłasny kapitalbas totaltkapital vlastnikapital "
        "regulatornikapital celkovykapital patrimoniodereferencia kapitalgrundlag "
        "ansvarligkapital omatvarat capitalfunds patrimonioefectivo patrimoniotecnico "
        "özkaynak özkaynaklar totalmodal регулятивнийкапітал собственныесредства 资本净额 "
        "自己資本 自己資本額 자기자본",
    ),
    Column("tier1", "Tier 1 capital", "money", f"{TIER1} {CET1}"),
    Column(
        "rwa",
        "Risk-weighted assets",
        "money",
        "riskweightedassets totalrwa totalriskexposureamount "
        "trea rea riskexposureamount totalriskweightedassets risikoaktiva "
        "risikogewichteteaktiva gesamtrisikobetrag actifsponderes risquesponderes apr "
        "riskweightedexposure riskweightedexposureamount attivitaponderate beregningsgrunnlag "
        "activosponderados ativosponderados activosponderadosporriesgo "
        "attivitaponderateperilrischio ativosponderadospelorisco "
        "risicogewogenactiva aktywawazoneryzykiem riskvagdatillgangar riskexponeringsbelopp "
        "rizikovevazenaaktiva atmr 风险加权资产 위험가중자산",
    ),
    Column(
        "total_assets",
        "Total assets",
        "money",
        "assets bilanzsumme "
        "balancesheettotal gesamtaktiva totalactif totaldelactif totalbilan totaldubilan "
        "activototal activostotales totalactivo totaleattivo ativototal totaldoativo "
        "balanstotaal totaleactiva sumabilansowa aktywarazem aktywaogołem balansomslutning "
        "totalatillgangar aktivacelkem bilancnisuma " + EXTERNAL_ASSETS,
    ),
    Column("liquid_assets", "Liquid assets", "money", "hqla"),
    Column("fair_value_assets", "Assets at fair value", "money", "assetsatfairvalue tradingassets"),
    Column(
        "normal_ratio_pct", "Normal capital ratio (%)", "ratio", "normalratio normalcapitalratio"
    ),
    Column(
        "interbank_assets",
        "Interbank assets",
        "money",
        "interbanklending totallending lending "
        "duefrombanks duefromotherbanks loanstobanks loansandadvancestobanks claimsonbanks "
        "interbankloans interbankclaims loansandadvancestocreditinstitutions "
        "forderungenankreditinstitute forderungenanbanken "
        "creancessurlesetablissementsdecredit pretsinterbancaires creancesinterbancaires "
        "activosinterbancarios prestamosaentidadesdecredito creditiversobanche "
        "ativosinterbancarios vorderingenopbanken",
    ),
    Column(
        "interbank_liabilities",
        "Interbank liabilities",
        "money",
        "interbankborrowing totalborrowing borrowing "
        "duetobanks duetootherbanks depositsfrombanks depositsbybanks owedtobanks "
        "liabilitiestobanks interbankdeposits verbindlichkeitengegenuberkreditinstituten "
        "verbindlichkeitengegenuberbanken dettesenverslesetablissementsdecredit "
        "empruntsinterbancaires dettesinterbancaires pasivosinterbancarios "
        "depositosdeentidadesdecredito debitiversobanche passivosinterbancarios "
        "schuldenaanbanken",
    ),
    Column(
        "minimum_ratio_pct",
        "Minimum capital ratio (%)",
        "ratio",
        "minimumratio minimumcapitalratio minratio mincapitalratio minimumcet1ratio "
        "minimumtier1ratio "
        "minimumtotalcapitalratio requiredratio requiredcapitalratio requiredcet1ratio "
        "requiredtier1ratio overallcapitalrequirement overallcapitalrequirementratio ocr ocrratio "
        "totalsrepcapitalrequirement tscr tscrratio minimumcapitalrequirement capitalrequirement "
        "minimumrequirement regulatoryminimum hurdlerate minimum "
        "mindestquote mindestkapitalquote mindesteigenkapitalquote gesamtkapitalanforderung "
        "ratiominimum ratiominimal ratiorequis exigenceglobaledefondspropres "
        "ratiominimo ratiominima "
        "ratiodecapitalminimo coeficienteminimo coefficienteminimo requisitocomplessivodicapitale "
        "raciominimo minimumkapitaalratio vereisteratio minimalnywspołczynnik",
        bounds=(0, 100),
    ),
    Column(
        "liquidity_buffer",
        "Liquidity buffer",
        "money",
        "liquidityreserve liquidityreserves liquiditysurplus cashbuffer liquiditatspuffer "
        "liquiditaetspuffer liquiditatsreserve coussindeliquidite reservedeliquidite "
        "colchondeliquidez reservadeliquidez riservadiliquidita cuscinettodiliquidita "
        "liquiditeitsbuffer buforpłynnosci likviditetsbuffert likviditetsreserv",
        bounds=_NOT_NEGATIVE,
    ),
    Column(
        "saleable_assets",
        "Saleable assets",
        "money",
        "salableassets sellableassets unencumberedassets marketableassets "
        "unencumberedmarketableassets unbelasteteaktiva unbelastetevermogenswerte "
        "verausserbareaktiva actifscessibles actifsnongreves "
        "activosvendibles activoslibresdecargas "
        "attivitanonvincolate attivitavendibili ativosnaoonerados onbezwaardeactiva "
        "verkoopbareactiva aktywanieobciazone",
        bounds=_NOT_NEGATIVE,
    ),
    _CARRIED,
    Column(STAMP_LE, "Stamp of the large-exposure return", "text"),
    Column(STAMP_OF, "Stamp of the own-funds return", "text"),
)

TABLES = {"exposures": EXPOSURES, "nodes": NODES, "transfers": TRANSFERS}
BY_NAME = {column.name: column for column in (*EXPOSURES, *TRANSFERS, *NODES)}
SUPERVISORY = tuple(name for name, column in BY_NAME.items() if column.bounds)


def names(table: Table, kind: str = "") -> list[str]:
    """Of all its columns, or of those of one kind."""
    return [column.name for column in table if kind in ("", column.kind)]
