package market

import (
	"slices"
	"strings"
)

// isoCodes are the currencies that a name can be taken to speak of, with the metals and coins that are quoted like them.
var isoCodes = strings.Fields(`AED ARS AUD BDT BGN BHD BRL BTC CAD CHF CLP CNH CNY COP CZK DKK EGP ETH EUR GBP HKD HRK HUF IDR ILS INR ISK
	JOD JPY KES KRW KWD KZT LKR MAD MXN MYR NGN NOK NZD OMR PEN PHP PKR PLN QAR RON RSD RUB SAR SEK SGD THB TRY TWD UAH USD UYU VND XAG XAU ZAR`)

// hundredths are the codes in which exchanges quote pence and cents. Their case matters: GBp is not GBP.
var hundredths = map[string]string{
	"GBp": "GBP", "GBX": "GBP", "GBx": "GBP", "gbx": "GBP", "ZAc": "ZAR", "ZAC": "ZAR", "ZAX": "ZAR", "ZAr": "ZAR",
	"ILA": "ILS", "ILa": "ILS", "ILs": "ILS", "USX": "USD", "USc": "USD", "USd": "USD", "EUX": "EUR", "EUc": "EUR", "EUr": "EUR",
}

// IsCurrency reports whether a word is the code of a well-known currency, in capitals, or of its hundredths.
func IsCurrency(word string) bool { return slices.Contains(isoCodes, word) || hundredths[word] != "" }

// CurrencyOf returns the currency that a code of three letters counts in, and how much of it one unit is.
func CurrencyOf(code string) (currency string, unit float64, ok bool) {
	code = strings.TrimSpace(code)
	if whole := hundredths[code]; whole != "" {
		return whole, 0.01, true
	}
	code = strings.ToUpper(code)
	return code, 1, len(code) == 3 && strings.Trim(code, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
}
