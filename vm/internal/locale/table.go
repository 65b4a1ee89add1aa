package locale

// conventions are a region's habits with dates, times and money.
type conventions struct {
	name       string
	date, time string // as for strftime
	code       string // of the currency, by ISO 4217
	symbol     string
	// In a layout, $ is the symbol, n the number and - the sign.
	layout          string
	point, grouping string
}

const narrowSpace = "\u202f"

// regions starts with the C locale. A language on its own means its first entry.
var regions = [...]conventions{
	{"C", "%m/%d/%y", "%H:%M:%S", "", "$", "-$n", ".", ""},
	{"cs_CZ", "%d.%m.%Y", "%H:%M:%S", "CZK", "Kč", "-n $", ",", narrowSpace},
	{"da_DK", "%d-%m-%Y", "%H:%M:%S", "DKK", "kr.", "$ -n", ",", "."},
	{"de_DE", "%d.%m.%Y", "%H:%M:%S", "EUR", "€", "-n $", ",", "."},
	{"de_AT", "%d.%m.%Y", "%H:%M:%S", "EUR", "€", "-$ n", ",", "."},
	{"de_CH", "%d.%m.%Y", "%H:%M:%S", "CHF", "CHF", "$ -n", ".", "’"},
	{"el_GR", "%d/%m/%Y", "%H:%M:%S", "EUR", "€", "-n $", ",", "."},
	{"en_US", "%m/%d/%Y", "%I:%M:%S %p", "USD", "$", "-$n", ".", ","},
	{"en_AU", "%d/%m/%y", "%H:%M:%S", "AUD", "$", "-$n", ".", ","},
	{"en_CA", "%Y-%m-%d", "%I:%M:%S %p", "CAD", "$", "-$n", ".", ","},
	{"en_GB", "%d/%m/%y", "%H:%M:%S", "GBP", "£", "-$n", ".", ","},
	{"en_IE", "%d/%m/%y", "%H:%M:%S", "EUR", "€", "-$n", ".", ","},
	{"en_IN", "%d/%m/%y", "%I:%M:%S %p", "INR", "₹", "-$n", ".", ","},
	{"en_NZ", "%d/%m/%y", "%H:%M:%S", "NZD", "$", "-$n", ".", ","},
	{"es_ES", "%d/%m/%y", "%H:%M:%S", "EUR", "€", "-n $", ",", "."},
	{"es_AR", "%d/%m/%y", "%H:%M:%S", "ARS", "$", "-$ n", ",", "."},
	{"es_MX", "%d/%m/%y", "%H:%M:%S", "MXN", "$", "-$n", ".", ","},
	{"fi_FI", "%d.%m.%Y", "%H.%M.%S", "EUR", "€", "-n $", ",", narrowSpace},
	{"fr_FR", "%d/%m/%Y", "%H:%M:%S", "EUR", "€", "-n $", ",", narrowSpace},
	{"fr_BE", "%d/%m/%y", "%H:%M:%S", "EUR", "€", "-n $", ",", "."},
	{"fr_CA", "%Y-%m-%d", "%H:%M:%S", "CAD", "$", "-n $", ",", narrowSpace},
	{"fr_CH", "%d.%m.%Y", "%H:%M:%S", "CHF", "CHF", "$ -n", ".", "’"},
	{"hu_HU", "%Y-%m-%d", "%H:%M:%S", "HUF", "Ft", "-n $", ",", narrowSpace},
	{"it_IT", "%d/%m/%Y", "%H:%M:%S", "EUR", "€", "-$ n", ",", "."},
	{"ja_JP", "%Y年%m月%d日", "%H時%M分%S秒", "JPY", "￥", "$-n", ".", ","},
	{"ko_KR", "%Y년 %m월 %d일", "%H시 %M분 %S초", "KRW", "₩", "$-n", ".", ","},
	{"nb_NO", "%d.%m.%Y", "%H:%M:%S", "NOK", "kr", "$ -n", ",", narrowSpace},
	{"nl_NL", "%d-%m-%y", "%H:%M:%S", "EUR", "€", "$ -n", ",", "."},
	{"nl_BE", "%d-%m-%y", "%H:%M:%S", "EUR", "€", "$ -n", ",", "."},
	{"pl_PL", "%d.%m.%Y", "%H:%M:%S", "PLN", "zł", "-n $", ",", narrowSpace},
	{"pt_PT", "%d/%m/%Y", "%H:%M:%S", "EUR", "€", "-n $", ",", "."},
	{"pt_BR", "%d/%m/%Y", "%H:%M:%S", "BRL", "R$", "-$ n", ",", "."},
	{"ru_RU", "%d.%m.%Y", "%H:%M:%S", "RUB", "₽", "-n $", ",", narrowSpace},
	{"sv_SE", "%Y-%m-%d", "%H:%M:%S", "SEK", "kr", "-n $", ",", narrowSpace},
	{"tr_TR", "%d-%m-%Y", "%H:%M:%S", "TRY", "₺", "-n $", ",", "."},
	{"uk_UA", "%d.%m.%Y", "%H:%M:%S", "UAH", "₴", "-n $", ",", narrowSpace},
	{"zh_CN", "%Y年%m月%d日", "%H时%M分%S秒", "CNY", "￥", "$-n", ".", ","},
}

// groupAfter returns the digits in each group but the last, which has three.
func (c *conventions) groupAfter() int {
	if c.name == "en_IN" {
		return 2
	}
	return 3
}
