# The editor. Only lint-web needs Node.js.

.PHONY: run lint-web test-webkit pictures-web bench-web

# For phones too: make run LISTEN=:8080
LISTEN ?= 127.0.0.1:8080

run: build
	@firmware/web/run-virtual '$(LISTEN)'

WEB_TOOLS := firmware/web/node_modules/.package-lock.json

$(WEB_TOOLS): firmware/web/package-lock.json
	@command -v npm >/dev/null || $(NEED) nodejs npm
	cd firmware/web && npm ci

lint: lint-web

lint-web: $(WEB_TOOLS)
	cd firmware/web && npm run --silent lint

bench-web: build
	go test -run '^$$' -bench EditorClients -benchtime 1x -count 3 ./cmd/treadle

# The page's tests again, in the engine that an iPhone has.
test-webkit: build
	@$(NEED) webkit2gtk-driver xvfb dbus-daemon zbar-tools
	go test -timeout 20m $(TESTFLAGS) -run '^TestPage' ./cmd/treadle -args -browser=webkit

pictures-web: build
	@$(NEED) chromium imagemagick pngquant
	go test -count 1 -run '^TestPageFitsAPhone' ./cmd/treadle -args -pictures='$(abspath bin)'
	montage bin/editor-play.png bin/editor-sound.png bin/editor-setlists.png -tile x1 -geometry +6+6 -background '#33373f' bin/editor-phone.png
	for name in editor editor-phone; do pngquant --force --strip --nofs --output docs/images/$$name.png 128 bin/$$name.png || exit; done
